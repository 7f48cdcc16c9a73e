"""The paper's claims about rounds, state and load, on synthetic graphs."""

import math
from collections.abc import Callable
from statistics import mean

from lab import Lab, Run
from partition import Agreement
from plots import Panel, draw
from tables import Cell, header, mebibytes, row, section, times, yes_or_no

DIAMETERS: dict[str, Callable[[int], int]] = {
    "path": lambda nodes: nodes - 1,
    # A tree of 2^k nodes is k full levels and one more leaf.
    "tree": lambda nodes: 2 * int(math.log2(nodes)) - 1,
}


def largest_state(run: Run) -> int:
    return max(job["counters"].get("state_pairs", 0) for job in run.jobs)


def growth(lab: Lab) -> None:
    section(
        "Rounds and state of Hash-to-Min",
        """Each `--seed` is another order of the nodes. Rounds are the worst over the orders; the state is the mean of
        each run's largest, in (node, member) pairs. The paper conjectures 2 log2(d) rounds and 3 (V+E) pairs.""",
    )
    for shape, diameter_of in DIAMETERS.items():
        header(f"Nodes ({shape})", "Orders", "Rounds", "2 log2(d)", "Holds", "State ÷ (V+E)", "Holds")
        rounds = Panel(f"Worst rounds on a {shape}", "diameter d", "2 log2(d)", log_y=False, points=[])
        states = Panel(f"Mean largest state on a {shape}", "V+E", "3 (V+E)", log_y=True, points=[])
        for power in range(5, max(6, int(math.log2(lab.scaled(2**19)))) + 1):
            graph, orders = lab.graph(shape, 2**power), 10 if power <= 16 or lab.thorough else 2
            runs = [lab.components(graph, "--algorithm", "hash-to-min", "--seed", seed) for seed in range(orders)]
            diameter, size = diameter_of(2**power), runs[0].graph_size
            worst, bound = max(run.stats["rounds"] for run in runs), 2 * math.log2(diameter)
            state = mean(largest_state(run) for run in runs)
            rounds.points.append((diameter, worst, bound))
            states.points.append((size, state, 3 * size))
            on_rounds: list[Cell] = [worst, f"{bound:.1f}", yes_or_no(worst <= bound)]
            row(f"2^{power}", orders, *on_rounds, f"{state / size:.2f}", yes_or_no(state <= 3 * size))
        draw(lab.images / f"paper-{shape}.svg", [rounds, states])


def path_rounds(lab: Lab) -> None:
    expectations: dict[str, tuple[str, Callable[[int], float]]] = {
        "hash-min": ("d", lambda nodes: nodes - 1),
        "hash-greater-to-min": ("3 log2(n)", lambda nodes: 3 * math.log2(nodes)),
        "hash-to-min": ("2 log2(d)", lambda nodes: 2 * math.log2(nodes - 1)),
        "hash-to-all": ("log2(d) + 2", lambda nodes: math.log2(nodes - 1) + 2),
    }
    sizes = [lab.scaled(nodes) for nodes in (32, 128, 1024)]
    section(
        "Rounds of each algorithm", "The worst of three node orders on a path, and in brackets the formula's value."
    )
    header("Algorithm", "Formula", *(f"{nodes} nodes" for nodes in sizes))
    for algorithm, (formula, expected) in expectations.items():
        cells = []
        for nodes in sizes:
            if algorithm == "hash-to-all" and nodes > 256:
                cells.append("not run: n³ ids a round")
                continue
            runs = [lab.components(lab.graph("path", nodes), "--algorithm", algorithm, "--seed", s) for s in range(3)]
            cells.append(f"{max(run.stats['rounds'] for run in runs)} ({expected(nodes):.0f})")
        row(f"`{algorithm}`", formula, *cells)


def balance(lab: Lab) -> None:
    nodes = lab.scaled(2**20)
    section(
        "Load with and without balancing",
        f"""One giant component among {nodes:,} ids and {2 * nodes:,} edges, 32 reducers, one partition from all runs.
        A reducer's load is the records it reads; the fullest is taken over all jobs, the export included.""",
    )
    header("Graph", "`--balance-threshold`", "Jobs", "Shuffle", "Fullest reducer", "÷ unbalanced", "In the export")
    for name, shape in [("R-MAT", "rmat"), ("sparse random", "random")]:
        graph, agreement, unbalanced = lab.graph(shape, nodes, 2 * nodes), Agreement(), 0
        for threshold in [0, lab.scaled(100_000), lab.scaled(1000), 10]:
            options = ["hash-to-min-balanced", f"--balance-threshold={threshold}"] if threshold else ["hash-to-min"]
            run = lab.components(graph, "--reducers", 32, "--algorithm", *options)
            agreement.check(" ".join(options), lab.result)
            unbalanced = unbalanced or run.fullest_reducer
            row(
                name,
                threshold or "none (`hash-to-min`)",
                len(run.jobs),
                mebibytes(run.shuffle_bytes),
                run.fullest_reducer,
                times(run.fullest_reducer / unbalanced),
                run.jobs[-1]["max_reducer_records"],
            )
