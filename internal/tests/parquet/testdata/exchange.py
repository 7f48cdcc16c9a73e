"""Usage: exchange.py write|read TOOL...

write saves three graphs as TSV, has each tool save them in many ways, and prints the names of what they wrote.
read has each tool load our results, and saves their rows as text.
"""

import os
import random
import sys
import uuid
from functools import cache
from pathlib import Path

import duckdb
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

dice = random.Random(15)
EDGES = [
    (dice.randrange(4000), dice.randrange(4000) if dice.random() < 0.95 else None, dice.randrange(11) / 10)
    for _ in range(3000)
]
SPELLINGS = {
    "integers": lambda n: n * 1_000_003 - 5_000_000,
    "texts": lambda n: f"zoë-{n:x}" if n % 7 else f"0{n}",
    "uuids": lambda n: str(uuid.UUID(int=n * 7**40 % 2**128)),
}


def table(ids):
    sources, targets, scores = zip(*EDGES, strict=True)
    spelt = [[None if n is None else SPELLINGS[ids](n) for n in ends] for ends in (sources, targets)]
    days = [i % 3 for i in range(len(EDGES))]
    score = pa.array(scores, pa.float32())
    return pa.table({"id_l": spelt[0], "id_r": spelt[1], "score": score, "day": days, "tags": [["a"]] * len(EDGES)})


def named(ids, how):
    print(f"{ids}-{how}")
    return f"{ids}-{how}"


def write_pyarrow(ids, edges):
    for codec in ["snappy", "none", "gzip", "zstd", "lz4", "brotli"]:
        pq.write_table(edges, named(ids, f"pyarrow-{codec}"), compression=codec, row_group_size=700)
    encoding = "DELTA_BINARY_PACKED" if ids == "integers" else "DELTA_LENGTH_BYTE_ARRAY"
    pq.write_table(
        edges,
        named(ids, "pyarrow-v2"),
        data_page_version="2.0",
        write_page_checksum=True,
        use_dictionary=False,
        column_encoding={"id_l": encoding, "score": "BYTE_STREAM_SPLIT"},
    )
    small = {"dictionary_pagesize_limit": 2000, "data_page_size": 500, "write_batch_size": 100}
    pq.write_table(edges, named(ids, "pyarrow-full-dictionary"), **small)
    pq.write_to_dataset(edges, named(ids, "pyarrow-hive"), partition_cols=["day"])
    frame = edges.to_pandas()  # A null makes floats of the integers.
    frame.sample(frac=1, random_state=1).to_parquet(named(ids, "pandas"))
    frame.to_json(named(ids, "pandas-json"), orient="records", lines=True, double_precision=6)


def write_duckdb(ids, edges):
    plain = {"integers": "BIGINT", "texts": "VARCHAR", "uuids": "UUID"}[ids]
    ways = [
        (plain, "plain", "parquet"),
        (plain, "v2", "parquet, PARQUET_VERSION v2, COMPRESSION zstd"),
        (plain, "hive", "parquet, PARTITION_BY (score)"),
        (plain, "json", "json"),
    ]
    if ids == "integers":
        ways += [(f"DECIMAL({digits},0)", f"decimal{digits}", "parquet") for digits in (18, 38)]
    for kind, name, options in ways:
        query = f"SELECT id_l::{kind} AS id_l, id_r::{kind} AS id_r, score::DECIMAL(2,1) AS score FROM edges"
        duckdb.sql(f"COPY ({query}) TO '{named(ids, 'duckdb-' + name)}' (FORMAT {options})")


def write_polars(ids, edges):
    frame = pl.from_arrow(edges)
    frame.write_parquet(named(ids, "polars"), row_group_size=1000)
    frame.write_parquet(named(ids, "polars-hive"), partition_by="day")
    frame.write_ndjson(named(ids, "polars-json"))
    if ids == "texts":
        frame.cast({"id_l": pl.Categorical, "id_r": pl.Binary}).write_parquet(named(ids, "polars-categories"))


@cache
def spark():
    from pyspark.sql import SparkSession

    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    builder = SparkSession.builder.master("local[2]").config("spark.driver.host", "127.0.0.1")
    return builder.config("spark.ui.enabled", "false").config("spark.hadoop.fs.defaultFS", "file:///").getOrCreate()


def write_spark(ids, edges):
    pq.write_table(edges, f"for-spark-{ids}")
    frame = spark().read.parquet(f"for-spark-{ids}").repartition(3)
    for codec in ["snappy", "zstd", "lz4"]:
        frame.write.parquet(named(ids, f"spark-{codec}"), compression=codec)
    frame.write.option("parquet.writer.version", "v2").parquet(named(ids, "spark-v2"))
    frame.write.partitionBy("day").parquet(named(ids, "spark-hive"))
    frame.write.json(named(ids, "spark-json"), compression="gzip")


WRITERS = {"pyarrow": write_pyarrow, "duckdb": write_duckdb, "polars": write_polars, "spark": write_spark}
READERS = {
    "pyarrow": lambda name: [r.values() for r in pq.read_table(name, page_checksum_verification=True).to_pylist()],
    "duckdb": lambda name: duckdb.read_parquet(name).fetchall(),
    "polars": lambda name: pl.read_parquet(name).rows(),
    "spark": lambda name: spark().read.parquet(name).collect(),
}


def save(name, rows):
    Path(name).write_text("".join("\t".join("" if c is None else str(c) for c in row) + "\n" for row in rows), "utf-8")


action, *tools = sys.argv[1:]
if action == "write":
    for ids in SPELLINGS:
        edges = table(ids)
        save(f"{ids}.tsv", zip(edges["id_l"].to_pylist(), edges["id_r"].to_pylist(), [e[2] for e in EDGES], strict=True))
        for tool in tools:
            WRITERS[tool](ids, edges)
else:
    for tool in tools:
        for name, kind in [("integers", int), ("texts", str), ("empty", str)]:
            rows = READERS[tool](f"{name}.parquet")
            assert all(type(cell) is kind for row in rows for cell in row), f"{tool} finds other types in {name}"
            save(f"{name}.{tool}", rows)
