"""Does a run keep to --memory, and what does that cost?"""

from itertools import combinations
from pathlib import Path

from lab import MIB, Lab, Run
from measure import Failure
from partition import Agreement, fingerprint
from suites.streaming import by_hand
from tables import header, mebibytes, row, seconds, section, times, yes_or_no

ALLOWANCE = "Peak resident memory may be 1.25 times `--memory` plus 32 MiB."


def within(run: Run, budget: int) -> list[str]:
    allowed = 1.25 * budget * MIB + 32 * MIB
    return [mebibytes(run.cost.peak), yes_or_no(run.cost.peak <= allowed)]


def tenfold(lab: Lab) -> None:
    small = lab.scaled(1_000_000)
    section(
        "Ten times the input",
        f"""Graphs of {small:,} and {10 * small:,} nodes, in memory and spilling, with the same partition. The small
        one is timed as the best of three runs, the large one once. {ALLOWANCE}""",
    )
    header("Graph", "`--memory`", "Jobs", "Small", "Large", "Ratio", "At most 13", "Peak memory", "Allowed")
    for shape in ["path", "entities"]:
        agreement = Agreement()
        for budget in [2048, 16]:
            memory = ("--memory", f"{budget}MiB")
            runs = [lab.components(lab.graph(shape, small), *memory) for _ in range(3)]
            short = min(run.cost.seconds for run in runs)
            large = lab.components(lab.graph(shape, 10 * small), *memory)
            agreement.check(f"--memory {budget}MiB", lab.result)
            ratio = large.cost.seconds / short
            jobs = f"{len(runs[0].jobs)}, {len(large.jobs)}"
            timing = [seconds(short), seconds(large.cost.seconds), times(ratio), yes_or_no(ratio <= 13)]
            row(shape, f"{budget} MiB", jobs, *timing, *within(large, budget))


def clique(lab: Lab, nodes: int) -> Path:
    path = lab.scratch / "clique.tsv"
    with path.open("w") as out:
        out.writelines(f"{a}\t{b}\n" for a, b in combinations(range(nodes), 2))
    return path


def hard_graphs(lab: Lab) -> None:
    def show(name: str, command: str, budget: int, run: Run, right: bool) -> None:
        if not right:
            raise Failure(f"{command} on the {name}: the largest has {run.stats['largest']} nodes")
        cells = [f"{budget} MiB", seconds(run.cost.seconds), *within(run, budget)]
        row(f"{name}, {run.stats['edges']:,} edges", f"`{command}`", *cells)

    section("Hubs and large components", f"One run each. {ALLOWANCE}")
    header("Graph", "Run", "`--memory`", "Time", "Peak memory", "Allowed")
    hubs = {"star": lab.graph("star", lab.scaled(2_000_000) + 1), "clique": clique(lab, lab.scaled(2000))}
    for name, graph in hubs.items():
        for algorithm in ["auto", "hash-to-min"]:
            run = lab.components(graph, "--algorithm", algorithm, "--memory", "64MiB")
            show(name, algorithm, 64, run, run.stats["largest"] == run.stats["nodes"])
    grid = lab.graph("grid", lab.scaled(5_003_000), weighted=True)
    run = lab.cluster(grid, "--max-size", 100, "--memory", "128MiB")
    show("grid", "cluster --max-size 100", 128, run, 1 < run.stats["largest"] <= 100)


def star_by_hand(lab: Lab) -> None:
    leaves = lab.scaled(5_000_000)
    section("A star through mapper and reducer", f"Peak resident memory on a star of {leaves:,} leaves.")
    header("Step", "mapper", "reducer", "Under 64 MiB")
    for stage in by_hand(lab, lab.graph("star", leaves + 1), ["start", "hash-to-min", "hash-to-min", "export"]):
        peaks = [stage.mapper.peak, stage.reducer.peak]
        row(f"`{stage.step}`", *map(mebibytes, peaks), yes_or_no(max(peaks) < 64 * MIB))
    nodes, components, _ = fingerprint(lab.result)[0]
    if (nodes, components) != (leaves + 1, 1):
        raise Failure(f"the star came out as {nodes} nodes in {components} components")
