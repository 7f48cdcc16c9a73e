"""Links three tables of made-up people with Splink, and writes what it finds to the current directory."""

import random

import duckdb
import pandas as pd
import splink.comparison_library as cl
from splink import DuckDBAPI, Linker, SettingsCreator, block_on

THRESHOLD = 0.5
SOURCES = ["crm", "erp", "web"]
dice = random.Random(17)


def word(choices):
    return "".join(random.Random(dice.randrange(choices)).choices("abcdefghijklmnop", k=7))


def with_mistakes(text):
    luck, at = dice.random(), dice.randrange(len(text))
    return None if luck < 0.15 else text[:at] + "x" + text[at + 1 :] if luck < 0.35 else text


# Few names, so that strangers match too.
rows = {source: [] for source in SOURCES}
for _ in range(700):
    person = {"first": word(25), "last": word(60), "city": word(12), "born": str(dice.randrange(1950, 1990))}
    for source in dice.choices(SOURCES, k=dice.randint(1, 6)):
        rows[source].append({"unique_id": len(rows[source])} | {k: with_mistakes(v) for k, v in person.items()})

connection = duckdb.connect()
api = DuckDBAPI(connection)
settings = SettingsCreator(
    link_type="link_and_dedupe",
    probability_two_random_records_match=0.005,
    comparisons=[
        cl.LevenshteinAtThresholds("first", 1),
        cl.LevenshteinAtThresholds("last", 1),
        cl.ExactMatch("city"),
        cl.ExactMatch("born"),
    ],
    blocking_rules_to_generate_predictions=[block_on("first"), block_on("last"), block_on("born", "city")],
)
tables = [api.register(pd.DataFrame(rows[source]), dataset_display_name=source) for source in SOURCES]
linker = Linker(tables, settings, log_level="ERROR")
linker.training.estimate_u_using_random_sampling(max_pairs=2e5, seed=1)
scored = linker.inference.predict(threshold_match_probability=0.1)

# Splink breaks ties in another order, so each probability gets a nudge of its own.
connection.sql(f"""
    SELECT * REPLACE (match_probability - 1e-10 * row_number() OVER (ORDER BY
        hash(source_dataset_l, unique_id_l, source_dataset_r, unique_id_r)) AS match_probability)
    FROM {scored.physical_name}""").to_table("predictions")
connection.table("predictions").to_csv("predictions.csv")
predictions = linker.table_management.register_table_predict(api.register("predictions"))


def save(query, name):
    connection.sql(query).to_csv(name, sep="\t", header=False)


NODE = "source_dataset || '-__-' || unique_id"
for name, held in {"all": SOURCES, "some": SOURCES[:2]}.items():
    best = linker.clustering.cluster_using_single_best_links(predictions, held, THRESHOLD)
    save(f"SELECT {NODE} AS node, min(node) OVER (PARTITION BY cluster_id) FROM {best.physical_name}", f"{name}.tsv")

clusters = linker.clustering.cluster_pairwise_predictions_at_threshold(predictions, THRESHOLD)
save(f"SELECT {NODE} FROM {clusters.physical_name}", "nodes.tsv")
found = linker.clustering.compute_graph_metrics(predictions, clusters)
save(
    f"SELECT cluster_id, n_nodes, n_edges, density, cluster_centralisation FROM {found.clusters.physical_name}",
    "splink-metrics.tsv",
)
save(
    f"""SELECT least(composite_unique_id_l, composite_unique_id_r), greatest(composite_unique_id_l, composite_unique_id_r)
    FROM {found.edges.physical_name} WHERE is_bridge""",
    "splink-bridges.tsv",
)
