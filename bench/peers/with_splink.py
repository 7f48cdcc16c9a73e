"""Usage: with_splink.py EDGES RESULT [THRESHOLD...]"""

import sys

import duckdb
from splink import DuckDBAPI
from splink.clustering import cluster_pairwise_predictions_at_threshold
from splink.internals.clustering import cluster_pairwise_predictions_at_multiple_thresholds

source, result, *thresholds = sys.argv[1:]
columns = ["id_l", "id_r"] + (["match_probability"] if thresholds else [])

connection = duckdb.connect()
is_parquet = source.endswith(".parquet")
if is_parquet:
    connection.read_parquet(source).select("source AS id_l, target AS id_r").to_table("edges")
else:
    connection.read_csv(source, sep="\t", header=False, names=columns).to_table("edges")
connection.sql("SELECT id_l AS id FROM edges UNION SELECT id_r FROM edges").to_table("nodes")
api = DuckDBAPI(connection)
nodes, edges = api.register("nodes"), api.register("edges")
if thresholds:
    clusters = cluster_pairwise_predictions_at_multiple_thresholds(
        nodes, edges, api, "id", match_probability_thresholds=[float(t) for t in thresholds]
    )
else:
    clusters = cluster_pairwise_predictions_at_threshold(nodes, edges, api, "id")
labels = clusters.as_duckdbpyrelation().select("id, * EXCLUDE (id)")
if is_parquet:
    labels.to_parquet(result)
else:
    labels.to_csv(result, sep="\t", header=False)
