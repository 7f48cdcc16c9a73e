"""Prints Markdown, a row as soon as it is measured."""

import textwrap

Cell = str | int


def section(title: str, method: str) -> None:
    print(f"\n### {title}")
    paragraph(method)


def paragraph(text: str) -> None:
    print("\n" + textwrap.fill(" ".join(text.split()), 100, break_on_hyphens=False), flush=True)


def header(*columns: str) -> None:
    print()
    row(*columns)
    print("|---" * len(columns) + "|", flush=True)


def row(*cells: Cell) -> None:
    print("| " + " | ".join(cell if isinstance(cell, str) else f"{cell:,}" for cell in cells) + " |", flush=True)


def seconds(value: float) -> str:
    return f"{value:.2f} s" if value < 10 else f"{value:.1f} s"


def mebibytes(size: float) -> str:
    if size < 1 << 20:
        return f"{size / 1024:,.0f} KiB"
    return f"{size / (1 << 20):,.{int(size < 10 << 20)}f} MiB"


def times(ratio: float) -> str:
    return f"{ratio:.2f}×" if ratio < 1 else f"{ratio:.1f}×"


def yes_or_no(met: bool) -> str:
    return "yes" if met else "**no**"
