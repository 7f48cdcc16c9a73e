"""hashtomin against other tools on one machine."""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from importlib.metadata import version
from pathlib import Path
from subprocess import TimeoutExpired

from lab import BENCH, Lab
from measure import CACHE, REPEAT_METHOD, Cost, Word, best, measure
from partition import Agreement
from tables import header, mebibytes, row, seconds, section, times


def script(name: str, lab: Lab, graph: Path, *arguments: Word) -> Cost:
    lab.clear_result()
    return measure([sys.executable, BENCH / f"peers/with_{name}.py", graph, lab.result, *arguments], limit=lab.limit)


def plain_go(lab: Lab, graph: Path) -> Cost:
    lab.clear_result()
    return measure([CACHE / "bin/plain"], stdin=graph, stdout=lab.result, limit=lab.limit)


def graphframes(lab: Lab, graph: Path) -> Cost:
    release = version("graphframes-py")
    jars = []
    for artifact in ["graphframes-spark3_2.12", "graphframes-graphx-spark3_2.12"]:
        jar = CACHE / f"jars/{artifact}-{release}.jar"
        if not jar.exists():
            coordinates = f"io.graphframes:{artifact}:{release}"
            measure(["mvn", "dependency:copy", f"-Dartifact={coordinates}", f"-DoutputDirectory={jar.parent}"])
        jars.append(jar)
    with graph.with_suffix(".tsv").open() as lines:
        id_type = "long" if lines.read(1).isdigit() else "string"
    return script("graphframes", lab, graph, id_type, *jars)


PEERS: dict[str, tuple[str, Callable[[Lab, Path], Cost]]] = {
    "go": ("plain Go", plain_go),
    "scipy": (f"pandas {version('pandas')}, SciPy {version('scipy')}", partial(script, "scipy")),
    "polars": (f"Polars {version('polars')}, SciPy {version('scipy')}", partial(script, "polars")),
    "networkit": (f"NetworKit {version('networkit')}", partial(script, "networkit")),
    "splink": (f"Splink {version('splink')}, DuckDB {version('duckdb')}", partial(script, "splink")),
    "spark": (f"GraphFrames {version('graphframes-py')}, Spark {version('pyspark')}", graphframes),
}


def side_by_side(lab: Lab) -> None:
    section(
        "Against other tools",
        f"""File to file with default options, start-up included, the input in the page cache: {REPEAT_METHOD}.
        A peer is stopped after {lab.limit:g} s. Every tool that finished gave the same partition; the peers may
        choose any label. "Plain Go" is a Scanner, a map and a union-find. SciPy and NetworKit read and write
        through Arrow or Polars, and use integer ids as indexes. The scripts are in `bench/peers`.""",
    )
    header("Input", "Tool", "Time", "Peak memory", "Time ÷ ours")
    for name, graph in graphs(lab):
        compare(lab, name, graph)


def graphs(lab: Lab) -> Iterator[tuple[str, Path]]:
    yield "R-MAT", lab.graph("rmat", lab.scaled(2**20))
    yield "entities (string ids)", lab.graph("entities", lab.scaled(10**7))
    yield "shuffled path", lab.graph("path", lab.scaled(2**22))


def compare(lab: Lab, name: str, graph: Path) -> None:
    def show(described: str, tool: str, cost: Cost) -> None:
        row(described, tool, seconds(cost.seconds), mebibytes(cost.peak), times(cost.seconds / ours.seconds))

    stats = lab.components(graph).stats
    ours = best(lambda: lab.components(graph).cost)
    agreement = Agreement()
    agreement.check("hashtomin", lab.result)
    show(f"{name}: {stats['nodes']:,} nodes, {stats['edges']:,} edges", "**hashtomin**", ours)
    for title, run in (PEERS[peer] for peer in lab.peers):
        try:
            cost = best(partial(run, lab, graph))
        except TimeoutExpired:
            row("", title, f"stopped at {lab.limit:g} s", "", f"over {times(lab.limit / ours.seconds)}")
            continue
        agreement.check(title, lab.result)
        show("", title, cost)
    show("", "`wc -l`", best(lambda: measure(["wc", "-l", graph])))
