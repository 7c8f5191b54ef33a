"""One self-contained HTML page, from every finished paper in an output folder."""

import json
from collections.abc import Sequence
from html import escape
from pathlib import Path

import pandas as pd

from .._legacy.scorecard import earlier_results
from .._study._rules import Record
from .._study._verdicts import footnotes
from ._html import folded, provenance, results, skipped, titled_list
from ._store import records_in

MARK = '<meta name="generator" content="bcikit">'
_HEAD = f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
{MARK}
<title>bcikit scorecard</title>
<style>
body {{ font: 15px/1.45 system-ui, sans-serif; color: #222; max-width: 78rem; margin: 2rem auto;
  padding: 0 1rem; }}
h2 {{ margin: 2.5rem 0 0; border-top: 1px solid #ccc; padding-top: 1.2rem; }}
h3 {{ margin: 1.2rem 0 0; font-size: 1rem; }}
table {{ border-collapse: collapse; display: block; overflow-x: auto; }}
th, td {{ text-align: left; padding: .3rem .6rem; border-bottom: 1px solid #ddd; }}
img {{ width: 36rem; max-width: 100%; }}
.core {{ display: flex; flex-wrap: wrap; gap: 1rem 2rem; align-items: center; }}
.core img {{ width: 44rem; }}
.core div {{ flex: 1 1 22rem; }}
.verdict {{ padding: .05rem .4rem; border-radius: .3rem; white-space: nowrap; }}
summary {{ cursor: pointer; margin: .5rem 0; }}
small, li {{ color: #555; }}
</style>
<h1>bcikit scorecard</h1>
<p>Each paper's core claims, scored on trials that no choice had seen, beside the same protocol on
false labels. Brackets hold 95% intervals over people. “Inconclusive” means that these data cannot
tell. On recordings other than a paper's own, this is a replication, mostly with far fewer
trials.</p>
"""


def _people(records: Sequence[Record], seen: Record) -> list[str]:
    """Say who was found in one data set, with each study's score beside its control."""
    facts = pd.DataFrame(seen["facts"].values(), list(seen["facts"]), dtype=object)
    scores = pd.DataFrame(index=facts.index)
    for record in records:
        title = f"{record['name']}: {record['headline']['title']}"
        for data, who, true, false in record["headline"]["scores"]:
            if data == seen["data"] and who in facts.index:
                scores.loc[who, title] = f"{true:z.2f} ({false:z.2f})"

    def shown(table: pd.DataFrame) -> str:
        html = table.to_html(na_rep="–", border=0, justify="left")
        return html if len(table) < 30 else folded("Each person", html)

    return [
        f"<h2>The people of {escape(seen['data'])}</h2>",
        f"<p>{seen['found']} Under each class stands its number of trials. A part that is held "
        "out plays no part in the training.</p>",
        shown(facts),
        "<p>Each score has its control in brackets: the same protocol on false labels. With few "
        "trials, the two can differ widely by luck.</p>",
        shown(scores),
        titled_list("Who was left out", seen["left out"]),
        titled_list("What was assumed", seen["assumed"]),
        titled_list("Doubts about the signal", seen["doubts"]),
    ]


def _section(folder: Path, record: Record) -> list[str]:
    verdicts = pd.DataFrame(record["verdicts"])
    source = f" on {record['data'][0]}" if "data" in record["settings"] else ""
    if verdicts.empty:
        body = [skipped(record)]
    elif record["format"] < 3:
        body = earlier_results(folder, record, verdicts)
    else:
        body = results(folder, record, verdicts, footnotes(verdicts))
    return [
        f"<h2>{escape(record.get('name', folder.name) + source)}</h2>",
        f"<p><small>{escape(record['citation'])}</small></p>",
        *body,
        provenance(record),
    ]


def scorecard(out: Path) -> str:
    records = records_in(out)
    runs: dict[str, list[Record]] = {}  # the studies that saw the same people
    for record in records.values():
        for seen in record.get("people", ()):
            runs.setdefault(json.dumps(seen | {"skipped": []}), []).append(record)
    lines = [line for seen, own in runs.items() for line in _people(own, json.loads(seen))]
    for folder in sorted(records, key=lambda folder: not records[folder]["verdicts"]):
        lines += _section(folder, records[folder])
    return "\n".join([_HEAD, *lines, "</html>\n"])
