"""The table under "Notes on your call": each row gives a call's arguments, and what they gain."""

import json
import re

import matplotlib.pyplot as plt

ROW = re.compile(r"^\| `(.+)` \| (\S+) \| (.+) \|$", re.MULTILINE)


def cells_of(path):
    return ["".join(cell["source"]) for cell in json.loads(path.read_bytes())["cells"]]


def rows_of(path):
    notes = [cell for cell in cells_of(path) if "Notes on your call" in cell]
    return ROW.findall(notes[0]) if notes else []


def make_the_call(path, names, arguments, part):
    """Return the gain and its interval, from the notebook's own function."""
    trial = re.search(r"try_once\((\w+)", "\n".join(cells_of(path)))[1]
    table = eval(f"{trial}({arguments}, {part!r})", names)
    plt.close("all")
    return table.iloc[0][["gain", "low", "high"]].tolist()
