"""Usage: with_duckdb.py RECORDS RESULT

Joins the table with itself on each key in DuckDB, and gives the pairs to SciPy.
"""

import sys

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.csv
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

db = duckdb.connect()
db.execute("CREATE TABLE records AS FROM read_csv(?, header = true, all_varchar = true)", [sys.argv[1]])
# Row numbers spare SciPy a lookup of the ids.
joins = (
    f"SELECT a.rowid AS a, b.rowid AS b FROM records a JOIN records b ON a.{key} = b.{key} AND a.rowid < b.rowid"
    for key in ["email", "phone", "device"]
)
pairs = db.sql(" UNION ALL ".join(joins)).fetchnumpy()
ids = db.sql("SELECT id FROM records").to_arrow_table()["id"]
matrix = coo_array((np.ones(len(pairs["a"])), (pairs["a"], pairs["b"])), shape=(len(ids), len(ids)))
_, labels = connected_components(matrix.tocsr(), directed=False)
options = pyarrow.csv.WriteOptions(include_header=False, delimiter="\t", quoting_style="none")
pyarrow.csv.write_csv(pa.table({"node": ids, "label": labels}), sys.argv[2], options)
