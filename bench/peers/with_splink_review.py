"""Usage: with_splink_review.py PREDICTIONS RESULT THRESHOLD [METRICS BRIDGES]

Clusters with one record of each source; or, given two more files, plainly and with graph metrics.
"""

import sys

import duckdb
from splink import DuckDBAPI, Linker, SettingsCreator

source, result, threshold, *evidence = sys.argv[1:]

connection = duckdb.connect()
connection.read_csv(source).to_table("pairs")
connection.sql("""
    SELECT source_dataset_l AS source_dataset, unique_id_l AS unique_id FROM pairs
    UNION SELECT source_dataset_r, unique_id_r FROM pairs""").to_table("records")
# A row that names one record twice stands for a record without a match.
connection.sql("""
    SELECT * FROM pairs WHERE source_dataset_l <> source_dataset_r OR unique_id_l <> unique_id_r""").to_view("matches")

api = DuckDBAPI(connection)
linker = Linker(api.register("records"), SettingsCreator(link_type="link_and_dedupe"), log_level="ERROR")
predictions = linker.table_management.register_table_predict(api.register("matches"))
if evidence:
    clusters = linker.clustering.cluster_pairwise_predictions_at_threshold(predictions, float(threshold))
    found = linker.clustering.compute_graph_metrics(predictions, clusters)
    found.clusters.as_duckdbpyrelation().to_csv(evidence[0])
    found.edges.as_duckdbpyrelation().filter("is_bridge").to_csv(evidence[1])
else:
    sources = [name for (name,) in connection.sql("SELECT DISTINCT source_dataset FROM records").fetchall()]
    clusters = linker.clustering.cluster_using_single_best_links(predictions, sources, float(threshold))
labels = clusters.as_duckdbpyrelation().select("source_dataset || '-__-' || unique_id, cluster_id")
labels.to_csv(result, sep="\t", header=False)
