"""What a cluster would pay: jobs, shuffle and skew. These counts do not depend on the machine."""

import math
from pathlib import Path

from lab import Lab, Run
from partition import Agreement
from tables import header, mebibytes, row, section, times, yes_or_no

BYTES_PER_NODE = 48
REDUCERS = ("--reducers", 32)


def graphs(lab: Lab) -> dict[str, Path]:
    nodes = lab.scaled(2**19)
    return {
        "path": lab.graph("path", nodes),
        "grid": lab.graph("grid", nodes),
        "R-MAT": lab.graph("rmat", 2 * nodes, 4 * nodes),
        "entities": lab.graph("entities", nodes),
    }


def nodes_need(lab: Lab, graph: Path) -> int:
    """The bytes that a task needs to hold all the nodes. Leaves the right answer as the lab's result."""
    nodes = lab.components(graph).stats["nodes"]
    id_text = lab.result.stat().st_size // 2 - nodes
    return nodes * BYTES_PER_NODE + id_text


def bytes_per_edge(run: Run) -> str:
    return f"{run.shuffle_bytes / run.stats['edges']:,.1f}"


def beyond_memory(lab: Lab) -> None:
    section(
        "When the nodes do not fit in a task",
        f"""Shuffled graphs, 32 reducers, and `--memory` at a twentieth of what the nodes need ({BYTES_PER_NODE} bytes
        each and their ids). Both algorithms gave the partition of a run in memory. Jobs include the export, and the
        shuffle is summed over them, before compression. The fullest reducer is counted in records, in any job.""",
    )
    header("Graph", "`--memory`", "Algorithm", "Jobs", "Shuffle", "Bytes an edge", "Fullest reducer", "In the export")
    for name, graph in graphs(lab).items():
        budget = nodes_need(lab, graph) // 20
        agreement = Agreement()
        agreement.check("auto in memory", lab.result)
        for algorithm in ["auto", "hash-to-min"]:
            run = lab.components(graph, "--algorithm", algorithm, "--memory", budget, *REDUCERS)
            agreement.check(algorithm, lab.result)
            described = [f"{name}: {run.stats['nodes']:,} nodes, {run.stats['edges']:,} edges", mebibytes(budget)]
            row(
                *(described if algorithm == "auto" else ["", ""]),
                f"`{algorithm}`",
                len(run.jobs),
                mebibytes(run.shuffle_bytes),
                bytes_per_edge(run),
                run.fullest_reducer,
                run.jobs[-1]["max_reducer_records"],
            )


def within_memory(lab: Lab) -> None:
    section(
        "When they fit",
        """The same graphs with `auto`, 32 reducers and the default `--memory`, on the `pipe` engine, which runs the
        steps that a cluster would.""",
    )
    header("Graph", "Input bytes an edge", "Jobs", "At most 3", "Shuffled bytes an edge")
    for name, graph in graphs(lab).items():
        run = lab.components(graph, "--engine", "pipe", *REDUCERS)
        input_bytes = f"{graph.stat().st_size / run.stats['edges']:.1f}"
        row(name, input_bytes, len(run.jobs), yes_or_no(len(run.jobs) <= 3), bytes_per_edge(run))


def sequential_ids(lab: Lab) -> None:
    nodes = lab.scaled(2**19)
    section("Sequential ids", "`hash-to-min` on the path 0-1-2-…, which is quadratic in the order of the ids.")
    run = lab.components(lab.graph("path", nodes, shuffle=False), "--algorithm", "hash-to-min")
    rounds = run.stats["rounds"]
    shuffle = max(job["shuffle_records"] for job in run.jobs) / run.graph_size
    header("Nodes", "Rounds", "At most 2 log2(n)", "Largest shuffle ÷ (V+E)", "At most 8")
    row(nodes, rounds, yes_or_no(rounds <= 2 * math.log2(nodes)), times(shuffle), yes_or_no(shuffle <= 8))
