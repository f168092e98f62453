"""Writes the samples beside it with NumPy, SciPy, pandas, networkx and openpyxl: `python write.py`.

A name starts with what the file holds: `ints`, `reals` or `line`. table-tools.test.ts has the same three.
"""
import datetime
import json
import os

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import scipy.io
import scipy.sparse

os.chdir(os.path.dirname(os.path.abspath(__file__)))
ints = np.array([[(r + 2) * (c + 3) ** 3 % 4001 - 2000 for c in range(18)] for r in range(3)], dtype=np.int16)
reals = ints / 16
line = nx.Graph([(0, 1, {"weight": 1.5}), (1, 2, {"weight": 2}), (2, 3, {"weight": 1})])


def save(name, text):
    with open(name, "w") as file:
        file.write(f"{text}\n")


save("ints-print.txt", ints)
save("ints-repr.txt", repr(ints))
save("ints-matrix-repr.txt", repr(np.matrix(ints)))
save("ints-scalars.txt", [list(row) for row in ints])
save("reals-print.txt", reals)
save("reals-repr.txt", repr(reals.astype(np.float32)))
save("reals-object.json", json.dumps({"name": "kernel", "shape": reals.shape, "data": reals.ravel().tolist()}))
np.savetxt("reals-savetxt.txt", reals, fmt="%.8e", header="three rows")
np.save("ints.npy", ints)
np.save("ints-big-endian.npy", ints.astype(">i8"))
np.save("reals-fortran.npy", np.asfortranarray(reals))
np.save("reals-half.npy", reals.astype(np.float16))
scipy.io.mmwrite("ints-array.mtx", ints)
scipy.io.mmwrite("reals-coordinate.mtx", scipy.sparse.coo_matrix(reals))
frame = pd.DataFrame(reals)
frame.to_csv("reals-pandas.csv")
pd.read_csv("reals-pandas.csv").to_csv("reals-pandas-twice.csv", index=False)
save("ints-pandas-print.txt", pd.DataFrame(ints).add_prefix("x").to_string())
frame.to_excel("reals-pandas.xlsx", engine="xlsxwriter")

book = openpyxl.Workbook()
book.active["B2"] = "A kernel & its title"
for r, c in np.ndindex(ints.shape):
    book.active.cell(r + 4, c + 2, int(ints[r, c]))
book.create_sheet("Empty")
book.save("ints-offset.xlsx")
book.create_sheet("Other").append([1, 2])
book.create_sheet("Formula").append([1, "=A1*2"])
book.create_sheet("Date").append([1, datetime.date(2024, 1, 2)])
book.save("several-sheets.xlsx")

nx.write_edgelist(line, "line.edgelist")
nx.write_edgelist(nx.relabel_nodes(line, dict(enumerate("abcd"))), "line-named.edgelist")
nx.write_edgelist(nx.relabel_nodes(line, lambda node: (0, node)), "line-tuples.edgelist")
nx.write_weighted_edgelist(nx.relabel_nodes(line, lambda node: (0, node)), "line-weighted-tuples.edgelist")
nx.write_weighted_edgelist(nx.relabel_nodes(line, "n{}".format), "line-weighted.edgelist")
nx.to_pandas_edgelist(line)[["weight", "target", "source"]].to_csv("line-pandas.csv")
nx.to_pandas_edgelist(line).to_excel("line-pandas.xlsx")
nx.to_pandas_adjacency(line).to_csv("line-adjacency.csv")
scipy.io.mmwrite("line-adjacency.mtx", nx.adjacency_matrix(line), symmetry="general")
scipy.io.mmwrite("line-laplacian.mtx", nx.laplacian_matrix(line), symmetry="symmetric")
scipy.io.mmwrite("line-array.mtx", nx.laplacian_matrix(line).toarray())
