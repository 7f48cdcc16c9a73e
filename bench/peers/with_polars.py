"""Usage: with_polars.py EDGES RESULT"""

import sys

import numpy as np
import polars as pl
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

source, result = sys.argv[1:]
is_parquet = source.endswith(".parquet")
if is_parquet:
    frame = pl.read_parquet(source)
else:
    frame = pl.read_csv(source, separator="\t", has_header=False, new_columns=["source", "target"])

ends = pl.concat([frame["source"], frame["target"]])
if ends.dtype.is_integer():
    # Small integers need no lookup. This favours the peer: hashtomin takes any id.
    codes = ends.to_numpy()
    present = np.zeros(codes.max() + 1, dtype=bool)
    present[codes] = True
    used = np.flatnonzero(present)
    ids, size = pl.Series(used), len(present)
else:
    ids = ends.unique()
    numbered = ids.to_frame("id").with_row_index("code")
    codes = ends.to_frame("id").join(numbered, on="id", how="left", maintain_order="left")["code"].to_numpy()
    used, size = np.arange(len(ids)), len(ids)

matrix = coo_array((np.ones(len(frame)), (codes[: len(frame)], codes[len(frame) :])), shape=(size, size))
_, labels = connected_components(matrix.tocsr(), directed=False)
table = pl.DataFrame({"node": ids, "label": labels[used]})
if is_parquet:
    table.write_parquet(result, compression="snappy")
else:
    table.write_csv(result, separator="\t", include_header=False)
