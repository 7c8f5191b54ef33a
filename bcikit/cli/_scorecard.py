"""One self-contained HTML page, from every finished paper in an output folder."""

import base64
import json
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from typing import Any

import pandas as pd

from .._legacy.scorecard import EARLIER, VETO
from .._study._report import Record
from .._study._rules import FAILS, HOLDS
from .._study._verdicts import footnotes, readable
from ..datasets._public._course import spans
from ._store import records_in

MARK = '<meta name="generator" content="bcikit">'
_COLOURS = {HOLDS: "#cdeee2", FAILS: "#f9d9c2", "partly": "#fdeec9"}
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


def _badge(verdict: str) -> str:
    colour = _COLOURS.get(verdict.split(",")[0], "#e8e8e8")
    return f'<span class="verdict" style="background: {colour}">{escape(verdict)}</span>'


def _bullets(items: Iterable[str]) -> str:
    lines = "".join(f"<li>{escape(item)}</li>" for item in items)
    return f"<ul>{lines}</ul>"


def _table(verdicts: pd.DataFrame, notes: Iterable[str]) -> str:
    table = readable(verdicts)
    lines = ["".join(f"<th>{name}</th>" for name in table)]
    for *cells, verdict in table.to_numpy():
        lines += ["".join(f"<td>{cell}</td>" for cell in [*map(escape, cells), _badge(verdict)])]
    rows = "".join(f"<tr>{line}</tr>\n" for line in lines)
    return f"<table>\n{rows}</table>{_bullets(notes)}"


def _sentences(core: pd.DataFrame) -> Iterable[str]:
    for claim, rows in core.groupby("claim", sort=False):
        found = [
            f"{_badge(row.Verdict)} On {escape(row.Data)} data, {escape(row.Ours)}."
            for row in readable(rows).itertuples()
        ]
        yield f"<p><b>{escape(claim)}.</b><br>{'<br>'.join(found)}</p>"


def _images(folder: Path, names: Sequence[str], titles: Sequence[str]) -> str:
    return "\n".join(
        f'<img alt="{escape(folder.name)}: {escape(title)}" '
        f'src="data:image/png;base64,{base64.b64encode(path.read_bytes()).decode()}">'
        for name, title in zip(names, titles)
        if (path := folder / Path(name).name).is_file()
    )


def _folded(summary: str, content: str) -> str:
    return f"<details><summary>{summary}</summary>\n{content}\n</details>"


def _provenance(record: Record) -> str:
    settings = record["settings"]
    size = "population" if settings.get("population") else "full" if settings["full"] else "quick"
    facts = [
        f"Data: {', '.join(record['data'])}",
        f"Size: {size}",
        f"Seed: {settings['random_state']}",
    ]
    if "subjects" in settings:
        facts.append(
            f"Subjects: {(', '.join if 'data' in settings else spans)(settings['subjects'])}"
        )
    if events := settings.get("events"):
        facts.append(f"Events: {', '.join(map('='.join, events.items()))}")
    versions = ", ".join(f"{name} {number}" for name, number in record["versions"].items())
    return f"<p><small>{escape('. '.join(facts))}.<br>{escape(versions)}</small></p>"


def _skipped(record: Record) -> str:
    """List the people, entrants and tables that were left out, and why."""
    everyone = set(record["settings"].get("subjects", ()))
    items = []
    for row in record.get("skipped", ()):
        who = "everyone" if set(row["subjects"]) == everyone else ", ".join(row["subjects"])
        items.append(f"Skipped for {who} ({row['data']}): {row['part']}. {row['reason']}")
    return _bullets(items) if items else ""


def _list(heading: str, items: Sequence[str]) -> str:
    content = _bullets(items)
    if len(items) > 12:
        return _folded(f"<b>{heading}</b> ({len(items)})", content)
    return f"<h3>{heading}</h3>{content}" if items else ""


def _people(records: Sequence[Record], seen: dict[str, Any]) -> list[str]:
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
        return html if len(table) < 30 else _folded("Each person", html)

    return [
        f"<h2>The people of {escape(seen['data'])}</h2>",
        f"<p>{seen['found']} Under each class stands its number of trials. A part that is held "
        "out plays no part in the training.</p>",
        shown(facts),
        "<p>Each score has its control in brackets: the same protocol on false labels. With few "
        "trials, the two can differ widely by luck.</p>",
        shown(scores),
        _list("Who was left out", seen["left out"]),
        _list("What was assumed", seen["assumed"]),
        _list("Doubts about the signal", seen["doubts"]),
    ]


def _section(folder: Path, record: Record) -> list[str]:
    verdicts = pd.DataFrame(record["verdicts"])
    names: list[str] = record["figures"]
    titles = record.get("titles", names)
    source = f" on {record['data'][0]}" if "data" in record["settings"] else ""
    head = [
        f"<h2>{escape(record.get('name', folder.name) + source)}</h2>",
        f"<p><small>{escape(record['citation'])}</small></p>",
    ]
    if verdicts.empty:
        return [*head, _skipped(record), _provenance(record)]
    if record["format"] == 1:
        return [
            *head,
            _table(verdicts, EARLIER),
            _images(folder, names, titles),
            _provenance(record),
        ]
    notes = [] if record["format"] == 2 else footnotes(verdicts)
    sentences = "\n".join(_sentences(verdicts[verdicts["core"]]))
    return [
        *head,
        f'<div class="core">{_images(folder, names[:1], titles)}<div>{sentences}</div></div>',
        f"<p><small>{VETO}</small></p>" * (record["format"] == 2) + _skipped(record),
        _list("Missing figures", record.get("not drawn", ())),
        _folded(f"All {len(verdicts)} checks, with their rules", _table(verdicts, notes)),
        _folded("More figures", _images(folder, names[1:], titles[1:])),
        _provenance(record),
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
