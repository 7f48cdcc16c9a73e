"""Usage: splink_job.py LINK_TYPE CODE

Runs Splink on made-up people, then the code that saves its predictions. Splink's own clusters go to splink.parquet.
"""

import random
import sys

import pandas as pd
import splink.comparison_library as cl
from splink import DuckDBAPI, Linker, SettingsCreator, block_on

link_type, save = sys.argv[1:]
names = ["records"] if link_type == "dedupe_only" else ["crm", "web"]
dice = random.Random(15)


def word(choices):
    return "".join(random.Random(dice.randrange(choices)).choices("abcdefghijklmnop", k=7))


def mistyped(text):
    luck, at = dice.random(), dice.randrange(len(text))
    return None if luck < 0.1 else text[:at] + "x" + text[at + 1 :] if luck < 0.3 else text


# Each table counts its ids from 0.
rows = {name: [] for name in names}
for _ in range(1200):
    person = {"first": word(60), "last": word(150), "city": word(15), "born": str(dice.randrange(1950, 1990))}
    for name in dice.choices(names, k=dice.randint(1, 5)):
        rows[name].append({"unique_id": len(rows[name])} | {k: mistyped(v) for k, v in person.items()})

api, tables = DuckDBAPI(), []
for name in names:
    frame = pd.DataFrame(rows[name])
    frame.to_parquet(f"{name}.parquet")
    tables.append(api.register(frame, dataset_display_name=name))
settings = SettingsCreator(
    link_type=link_type,
    probability_two_random_records_match=0.002,
    comparisons=[
        cl.LevenshteinAtThresholds("first", 1),
        cl.LevenshteinAtThresholds("last", 1),
        cl.ExactMatch("city"),
        cl.ExactMatch("born"),
    ],
    blocking_rules_to_generate_predictions=[block_on("first"), block_on("last"), block_on("born", "city")],
)
linker = Linker(tables, settings, log_level="ERROR")
linker.training.estimate_u_using_random_sampling(max_pairs=2e5, seed=1)

scope = {"linker": linker}
exec(save, scope)
scores = pd.read_parquet("predictions.parquet").match_probability
assert (scores < 0.9).sum() > 100 and (scores >= 0.9).sum() > 100, "the threshold would not matter"
linker.clustering.cluster_pairwise_predictions_at_threshold(scope["predictions"], 0.9).to_parquet("splink.parquet")
