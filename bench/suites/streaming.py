"""The mapper and reducer binaries, run by hand."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lab import BIN, Lab
from measure import Cost, measure
from tables import header, row, seconds, section, times, yes_or_no


@dataclass(frozen=True)
class Stage:
    step: str
    mapper: Cost
    sort: Cost
    reducer: Cost


def by_hand(lab: Lab, graph: Path, steps: list[str]) -> Iterator[Stage]:
    """Runs the programs one after another, through files, and leaves the last output as the lab's result."""
    mapped, shuffled = lab.scratch / "mapped", lab.scratch / "sorted"
    lab.clear_result()
    for number, step in enumerate(steps):
        yield Stage(
            step,
            measure([BIN / "mapper", step], stdin=lab.result if number else graph, stdout=mapped),
            measure(["env", "LC_ALL=C", "sort", mapped], stdout=shuffled),
            measure([BIN / "reducer", step], stdin=shuffled, stdout=lab.result),
        )


def against_sort(lab: Lab) -> None:
    nodes = lab.scaled(2**20)
    section(
        "Mapper and reducer against sort",
        f"""CPU time, user and system, of each program in `mapper STEP | LC_ALL=C sort | reducer STEP`, run once
        and one at a time, for the first jobs on a shuffled path of {nodes:,} nodes.""",
    )
    header("Step", "mapper", "reducer", "sort", "Ours ÷ sort", "Under 1")
    for stage in by_hand(lab, lab.graph("path", nodes), ["start", "hash-to-min", "hash-to-min"]):
        cpu = [seconds(cost.cpu) for cost in (stage.mapper, stage.reducer, stage.sort)]
        ratio = (stage.mapper.cpu + stage.reducer.cpu) / stage.sort.cpu
        row(f"`{stage.step}`", *cpu, times(ratio), yes_or_no(ratio < 1))
