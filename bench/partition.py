"""Checks that results group their nodes alike, whatever their labels and order."""

from pathlib import Path

import duckdb

from measure import Failure

Fingerprint = list[tuple[int, ...]]


def is_parquet(name: str) -> bool:
    with Path(name).open("rb") as file:
        return file.read(4) == b"PAR1"


def fingerprint(result: Path) -> Fingerprint:
    """For each label column: the rows, the groups, and a sum over groups of a hash of their members."""
    files = sorted(result.glob("part-*")) if result.is_dir() else [result]
    with duckdb.connect() as connection:
        connection.execute("SET enable_progress_bar = false")
        names = [str(f) for f in files if f.stat().st_size]
        if is_parquet(names[0]):
            rows = connection.read_parquet(names).select("COLUMNS(*)::VARCHAR")
        else:
            rows = connection.read_csv(names, sep="\t", header=False, all_varchar=True)
        node, *labels = rows.columns
        return [
            rows.aggregate(f"count(*) AS size, bit_xor(hash({node})) AS members", label)
            .aggregate("sum(size), count(*), sum(hash(members))")
            .fetchall()[0]
            for label in labels
        ]


class Agreement:
    """Holds the results for one graph to the first of them."""

    def __init__(self) -> None:
        self.first: Fingerprint | None = None

    def check(self, tool: str, result: Path) -> None:
        found = fingerprint(result)
        self.first = self.first or found
        if found != self.first:
            raise Failure(f"{tool} gave another partition: {found}, not {self.first}")
