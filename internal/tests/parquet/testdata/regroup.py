"""Gives a small file the many row groups of a large one."""

import sys

import pyarrow.parquet as pq

table = pq.read_table(sys.argv[1])
pq.write_table(table, sys.argv[1], row_group_size=len(table) // 6)
