"""Usage: with_graphframes.py EDGES RESULT ID_TYPE JAR..."""

import os
import sys

from graphframes import GraphFrame
from pyspark import SparkContext
from pyspark.sql import SparkSession

source, result, id_type, *jars = sys.argv[1:]
memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
spark = (
    SparkSession.builder.master("local[*]")
    .config("spark.driver.extraClassPath", os.pathsep.join(jars))
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.driver.memory", f"{memory // 2 >> 20}m")
    .config("spark.local.dir", os.environ["TMPDIR"])
    .config("spark.sql.shuffle.partitions", 2 * (os.cpu_count() or 1))
    .config("spark.ui.enabled", "false")
    .config("spark.ui.showConsoleProgress", "false")
    .getOrCreate()
)
is_parquet = source.endswith(".parquet")
if is_parquet:
    edges = spark.read.parquet(f"file://{source}").toDF("src", "dst").cache()
else:
    edges = spark.read.csv(f"file://{source}", sep="\t", schema=f"src {id_type}, dst {id_type}").cache()
nodes = edges.selectExpr("src AS id").union(edges.selectExpr("dst AS id")).distinct()
# The last two options are the faster ones, by the documentation of connectedComponents.
components = GraphFrame(nodes, edges).connectedComponents(
    "two_phase", broadcastThreshold=-1, use_local_checkpoints=True
)
components.select("id", "component").write.save(f"file://{result}", "parquet" if is_parquet else "csv", sep="\t")
spark.stop()

# The JVM's memory is counted only if this process waits for it.
jvm = SparkContext._gateway.proc
jvm.stdin.close()
jvm.wait()
