"""Parquet in and out, against our own run on TSV and against other tools."""

from functools import partial
from pathlib import Path
from subprocess import TimeoutExpired

import pyarrow.csv
import pyarrow.parquet

from lab import Lab
from measure import REPEAT_METHOD, Cost, best
from partition import Agreement
from suites.peers import PEERS, graphs
from tables import header, mebibytes, row, seconds, section, times, yes_or_no

LEAD_OVER_PEERS = 4
TURNS = 5


def parquet_to_parquet(lab: Lab) -> None:
    section(
        "Parquet to Parquet",
        f"""The same graphs as pyarrow writes them by default, to a Parquet result. Our two runs take turns, and each
        has the best of {TURNS}; a peer has {REPEAT_METHOD}. The targets are to be no slower than our run from TSV to
        TSV, and {LEAD_OVER_PEERS} times as fast as every peer. All gave the same partition.""",
    )
    header("Input", "Tool", "Time", "Peak memory", "Time ÷ ours", "Target met")
    for name, graph in graphs(lab):
        compare(lab, name, graph)


def as_parquet(graph: Path) -> Path:
    path = graph.with_suffix(".parquet")
    if not path.exists():
        table = pyarrow.csv.read_csv(
            graph, pyarrow.csv.ReadOptions(column_names=["source", "target"]), pyarrow.csv.ParseOptions(delimiter="\t")
        )
        draft = path.with_suffix(".draft")
        pyarrow.parquet.write_table(table, draft)
        draft.rename(path)
    return path


def compare(lab: Lab, name: str, text: Path) -> None:
    def show(tool: str, cost: Cost, target: float) -> None:
        ratio = cost.seconds / ours.seconds
        row("", tool, seconds(cost.seconds), mebibytes(cost.peak), f"{ratio:.2f}×", yes_or_no(ratio >= target))

    graph, agreement = as_parquet(text), Agreement()
    turns = [(lab.components(text).cost, lab.components(graph, "--format", "parquet").cost) for _ in range(TURNS)]
    agreement.check("hashtomin", lab.result)
    lab.components(text)
    agreement.check("hashtomin on TSV", lab.result)
    on_text, ours = (min(costs, key=lambda cost: cost.seconds) for costs in zip(*turns, strict=True))

    described = f"{name}: {mebibytes(graph.stat().st_size)}"
    row(described, "**hashtomin**", seconds(ours.seconds), mebibytes(ours.peak), times(1), "")
    show("hashtomin, TSV to TSV", on_text, target=1)
    for title, run in (PEERS[peer] for peer in lab.peers if peer != "go"):
        try:
            cost = best(partial(run, lab, graph))
        except TimeoutExpired:
            row("", title, f"stopped at {lab.limit:g} s", "", f"over {times(lab.limit / ours.seconds)}", "")
            continue
        agreement.check(title, lab.result)
        show(title, cost, target=LEAD_OVER_PEERS)
