"""The pieces of a scorecard, as HTML."""

import base64
from collections.abc import Iterable
from html import escape
from pathlib import Path

import pandas as pd

from .._study._rules import FAILS, HOLDS, Record
from .._study._verdicts import readable
from .._validation import Names
from ..datasets._public._course import spans
from ._store import size_of

_COLOURS = {HOLDS: "#cdeee2", FAILS: "#f9d9c2", "partly": "#fdeec9"}


def _badge(verdict: str) -> str:
    colour = _COLOURS.get(verdict.split(",")[0], "#e8e8e8")
    return f'<span class="verdict" style="background: {colour}">{escape(verdict)}</span>'


def _bullets(items: Iterable[str]) -> str:
    lines = "".join(f"<li>{escape(item)}</li>" for item in items)
    return f"<ul>{lines}</ul>"


def table_of(verdicts: pd.DataFrame, notes: Iterable[str]) -> str:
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


def images(folder: Path, names: Names, titles: Names) -> str:
    return "\n".join(
        f'<img alt="{escape(folder.name)}: {escape(title)}" '
        f'src="data:image/png;base64,{base64.b64encode(path.read_bytes()).decode()}">'
        for name, title in zip(names, titles)
        if (path := folder / Path(name).name).is_file()
    )


def folded(summary: str, content: str) -> str:
    return f"<details><summary>{summary}</summary>\n{content}\n</details>"


def provenance(record: Record) -> str:
    settings = record["settings"]
    facts = [
        f"Data: {', '.join(record['data'])}",
        f"Size: {size_of(settings)}",
        f"Seed: {settings['random_state']}",
    ]
    if "subjects" in settings:
        as_text = ", ".join if "data" in settings else spans  # names, or numbers
        facts.append(f"Subjects: {as_text(settings['subjects'])}")
    if events := settings.get("events"):
        facts.append(f"Events: {', '.join(map('='.join, events.items()))}")
    versions = ", ".join(f"{name} {number}" for name, number in record["versions"].items())
    return f"<p><small>{escape('. '.join(facts))}.<br>{escape(versions)}</small></p>"


def skipped(record: Record) -> str:
    """List the people, entrants and tables that were left out, and why."""
    everyone = set(record["settings"].get("subjects", ()))
    items = []
    for row in record.get("skipped", ()):
        who = "everyone" if set(row["subjects"]) == everyone else ", ".join(row["subjects"])
        items.append(f"Skipped for {who} ({row['data']}): {row['part']}. {row['reason']}")
    return _bullets(items) if items else ""


def titled_list(heading: str, items: Names) -> str:
    content = _bullets(items)
    if len(items) > 12:
        return folded(f"<b>{heading}</b> ({len(items)})", content)
    return f"<h3>{heading}</h3>{content}" if items else ""


def results(
    folder: Path, record: Record, verdicts: pd.DataFrame, notes: Iterable[str]
) -> list[str]:
    """Show the core claims beside their picture, and fold the rest."""
    names, titles = record["figures"], record["titles"]
    core = "\n".join(_sentences(verdicts[verdicts["core"]]))
    return [
        f'<div class="core">{images(folder, names[:1], titles)}<div>{core}</div></div>',
        skipped(record),
        titled_list("Missing figures", record.get("not drawn", ())),
        folded(f"All {len(verdicts)} checks, with their rules", table_of(verdicts, notes)),
        folded("More figures", images(folder, names[1:], titles[1:])),
    ]
