"""Usage: same_clusters.py QUERY

Fails unless the query gives every record, in the clusters of splink.parquet.
"""

import sys

import duckdb


def clusters(query):
    table = duckdb.sql(query)
    record = "concat(source_dataset, unique_id)" if "source_dataset" in table.columns else "unique_id"
    return sorted(table.aggregate(f"list_sort(list({record}))", "cluster_id").fetchall())


ours, theirs = clusters(sys.argv[1]), clusters("FROM 'splink.parquet'")
sizes = [len(members) for (members,) in theirs]
assert min(sizes) == 1 and max(sizes) > 4, "the job is too easy"
assert ours == theirs, f"{len(ours)} clusters, where Splink has {len(theirs)}"
