"""Wall time on YARN."""

import os
from pathlib import Path

from hadoop import Hadoop, own_hadoop
from lab import Lab, Run
from partition import Agreement
from tables import header, mebibytes, row, seconds, section, times, yes_or_no

ENGINE = ("--engine", "hadoop")
MOST_REDUCERS = 2000  # that the driver chooses by itself


def checked(hadoop: Hadoop, command: str, graph: Path, *runs: list[str]) -> list[Run]:
    """Runs with each list of options, and holds the partitions to the first."""
    location, agreement, done = hadoop.put(graph), Agreement(), []
    for options in runs:
        done.append(hadoop.drive(command, location, *options))
        agreement.check(" ".join(options), hadoop.lab.result)
    return done


def on_yarn(lab: Lab) -> None:
    section(
        "On YARN",
        """Shuffled graphs from HDFS to HDFS on one node, with the JVM's full compiler, one run each. E is a whole run
        on one edge, the best of three: Hadoop's own price for a job. "Local" is the local engine on the same HDFS
        paths; it gave the same partition.""",
    )
    thresholds = [word for score in ["0.5", "0.7", "0.9"] for word in ["--min-similarity", score]]
    random = lab.graph("random", lab.scaled(2**23), lab.scaled(6_000_000))
    entities = lab.scaled(10**7)
    cases: list[tuple[str, str, Path, list[str], list[str], float]] = [
        ("R-MAT", "components", lab.graph("rmat", lab.scaled(2**20)), [], [], 1.7),
        ("path", "components", lab.graph("path", lab.scaled(2**22)), [], [], 1.7),
        ("random", "components", random, [], ["--reducers", "2"], 3.8),
        ("random", "components", random, [], ["--reducers", "2", "--memory", "64MiB"], 6),
        ("entities", "components", lab.graph("entities", entities), [], [], 4),
        ("entities, three thresholds", "cluster", lab.graph("entities", entities, weighted=True), thresholds, [], 6),
    ]
    one_edge = lab.scratch / "edge.tsv"
    one_edge.write_text("1\t2\n")
    with own_hadoop(lab) as hadoop:
        empty = min(run.cost.seconds for run in checked(hadoop, "components", one_edge, *[[*ENGINE]] * 3))
        header("Graph", "Edges", "Options", "Jobs", "Shuffle", "Time", "In E", "Target", "Met", "Local")
        row("one edge", 1, "", 1, "", seconds(empty), "1.0", "", "", "")
        for name, command, graph, common, options, target in cases:
            local, run = checked(hadoop, command, graph, common, [*ENGINE, *common, *options])
            ratio = run.cost.seconds / empty
            described: list[str | int] = [name, run.stats["edges"], f"`{' '.join(options)}`" if options else ""]
            work: list[str | int] = [len(run.jobs), mebibytes(run.shuffle_bytes), seconds(run.cost.seconds)]
            row(
                *described,
                *work,
                f"{ratio:.1f}",
                f"{target:g}",
                yes_or_no(ratio <= target),
                seconds(local.cost.seconds),
            )


def tenfold_on_yarn(lab: Lab) -> None:
    section(
        "Ten times the entities",
        """The same cluster and default options. Each gave the partition of a local run. The last column is the most
        memory that any task used, its JVM included, as a share of its container.""",
    )
    header("Ids", "Input", "Jobs", "Shuffle", "Time", "An edge", "Against the first", "Fullest container")
    with own_hadoop(lab) as hadoop:
        first = 0.0
        for nodes in [lab.scaled(10**7), lab.scaled(10**8)]:
            graph = lab.graph("entities", nodes)
            _, run = checked(hadoop, "components", graph, [], [*ENGINE])
            each = run.cost.seconds / run.stats["edges"]
            first = first or each
            sizes = [mebibytes(graph.stat().st_size), str(len(run.jobs)), mebibytes(run.shuffle_bytes)]
            timing = [seconds(run.cost.seconds), f"{each * 1e6:.1f} µs", times(each / first)]
            row(nodes, *sizes, *timing, f"{hadoop.largest_share_of_a_container():.0%}")
    sizing(run, graph.stat().st_size)


def sizing(run: Run, input_bytes: int) -> None:
    section(
        "Sizing: an estimate",
        """The larger run, scaled in proportion to the edges. Nothing beyond it has been run on Hadoop. Core-hours
        are its wall time times the machine's cores, so they hold Hadoop's daemons too.""",
    )
    header("Edges", "Input", "Reducers", "Shuffle", "Largest shuffle", "Core-hours")
    largest = max(job["shuffle_bytes"] for job in run.jobs)
    for billions in [1, 10, 100]:
        factor = billions * 10**9 / run.stats["edges"]
        size, *shuffles = (f"{size * factor / 1e12:.2g} TB" for size in [input_bytes, run.shuffle_bytes, largest])
        reducers = min(round(run.jobs[0]["reducers"] * factor), MOST_REDUCERS)
        hours = run.cost.seconds * (os.cpu_count() or 1) * factor / 3600
        row(f"{billions} billion", size, reducers, *shuffles, f"{hours:,.0f}")
