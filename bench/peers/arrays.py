"""Takes an edge list into arrays and labels out to a file of its format, as fast as pandas and Arrow can."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet


@dataclass
class Edges:
    """Edges between the nodes 0 to size-1. The node used[i] has the id ids[i]."""

    sources: np.ndarray
    targets: np.ndarray
    size: int
    used: np.ndarray
    ids: pa.Array
    is_parquet: bool


def read(path: str) -> Edges:
    is_parquet = path.endswith(".parquet")
    if is_parquet:
        frame = pd.read_parquet(path)
    else:
        frame = pd.read_csv(path, sep="\t", names=["source", "target"], engine="pyarrow")
    if pd.api.types.is_integer_dtype(frame.source):
        # Small integers need no lookup. This favours the peer: hashtomin takes any id.
        sources, targets = frame.source.to_numpy(), frame.target.to_numpy()
        present = np.zeros(max(sources.max(), targets.max()) + 1, dtype=bool)
        present[sources] = present[targets] = True
        used = np.flatnonzero(present)
        return Edges(sources, targets, len(present), used, pa.array(used), is_parquet)
    codes, ids = pd.factorize(pd.concat([frame.source, frame.target]))
    return Edges(codes[: len(frame)], codes[len(frame) :], len(ids), np.arange(len(ids)), pa.array(ids), is_parquet)


def write(path: str, edges: Edges, labels: np.ndarray) -> None:
    table = pa.table({"node": edges.ids, "label": labels[edges.used]})
    if edges.is_parquet:
        # No node comes twice, so a dictionary would only cost time.
        pyarrow.parquet.write_table(table, path, use_dictionary=False)
        return
    options = pyarrow.csv.WriteOptions(include_header=False, delimiter="\t", quoting_style="none")
    pyarrow.csv.write_csv(table, path, options)
