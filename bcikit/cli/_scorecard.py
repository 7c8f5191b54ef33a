"""One self-contained HTML page, from every finished paper in an output folder."""

import base64
from collections import Counter
from html import escape
from pathlib import Path
from typing import Any

import pandas as pd

from ..papers._claims import FAILS, HOLDS, NEEDS_DATA, PARTLY, footnotes
from ._main import PAPERS
from ._store import read_record

MARK = '<meta name="generator" content="bcikit">'
_COLOURS = {HOLDS: "#cdeee2", PARTLY: "#fdeec9", FAILS: "#f9d9c2", NEEDS_DATA: "#e8e8e8"}
_HEAD = f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
{MARK}
<title>bcikit scorecard</title>
<style>
body {{ font: 15px/1.45 system-ui, sans-serif; color: #222; max-width: 72rem; margin: 2rem auto;
  padding: 0 1rem; }}
table {{ border-collapse: collapse; }}
th, td {{ text-align: left; padding: .3rem .6rem; border-bottom: 1px solid #ddd; }}
img {{ width: 35rem; max-width: 100%; }}
h2 {{ margin-top: 3rem; }}
small, li {{ color: #555; }}
</style>
<h1>bcikit scorecard</h1>
<p>Each verdict is computed by the rule beside it. On recordings other than a paper's own, this is
a replication: check the Data column.</p>
"""


def _table(header: list[str], rows: list[list[object]]) -> str:
    def cell(value: object) -> str:
        colour = _COLOURS.get(str(value))
        style = f' style="background: {colour}"' if colour else ""
        return f"<td{style}>{escape(str(value))}</td>"

    lines = ["".join(f"<th>{escape(name.capitalize())}</th>" for name in header)]
    lines += ["".join(map(cell, row)) for row in rows]
    return "<table>\n" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>"


def _section(folder: Path, record: dict[str, Any]) -> list[str]:
    verdicts, settings = pd.DataFrame(record["verdicts"]), record["settings"]
    facts = [
        f"Data: {', '.join(record['data'])}",
        f"Size: {'full' if settings['full'] else 'as in the notebook'}",
        f"Seed: {settings['random_state']}",
        *(
            [f"Subjects: {', '.join(map(str, settings['subjects']))}"]
            if "subjects" in settings
            else []
        ),
    ]
    versions = ", ".join(f"{name} {number}" for name, number in record["versions"].items())
    pictures = [path for name in record["figures"] if (path := folder / Path(name).name).is_file()]
    return [
        f"<h2>{escape(folder.name)}</h2>",
        f"<p>{escape(record['citation'])}</p>",
        f"<p>{escape('. '.join(facts))}.<br><small>{escape(versions)}</small></p>",
        _table(list(verdicts.columns), verdicts.to_numpy().tolist()),
        "<ul>" + "".join(f"<li>{escape(note)}</li>" for note in footnotes(verdicts)) + "</ul>",
        *(
            f'<img alt="{escape(folder.name)}, {escape(path.stem)}" '
            f'src="data:image/png;base64,{base64.b64encode(path.read_bytes()).decode()}">'
            for path in pictures
        ),
    ]


def scorecard(out: Path) -> str:
    records = {paper: record for paper in PAPERS if (record := read_record(out / paper))}
    summary: list[list[object]] = []
    for paper, record in records.items():
        counts = Counter(row["verdict"] for row in record["verdicts"])
        summary.append(
            [paper, *(counts[verdict] for verdict in _COLOURS), ", ".join(record["data"])]
        )
    sections = [line for paper, record in records.items() for line in _section(out / paper, record)]
    return "\n".join([_HEAD, _table(["paper", *_COLOURS, "data"], summary), *sections, "</html>\n"])
