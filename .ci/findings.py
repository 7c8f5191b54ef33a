"""Write the stored results into docs/findings.md, and draw the pictures of the claims."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, partial
from pathlib import Path

import pandas as pd

from bcikit import papers
from bcikit._study._datasets import DATASETS
from bcikit._study._figures import claims_png
from bcikit._study._picture import stored_claims
from bcikit._study._verdicts import verdict_table
from bcikit.evaluation._intervals import mean_interval

TOP = Path(__file__).resolve().parents[1]
PAGE = TOP / "docs/findings.md"
BOTH = ("physionet", "physionet-movement")
claims_of = cache(stored_claims)


def markdown(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [head, [":--"] * len(head), *rows])


def with_interval(values: pd.Series) -> str:
    return "{:.3f} ({:.3f} to {:.3f})".format(*mean_interval(values))


def claims(name: str) -> str:
    core = verdict_table(claims_of(name)).query("core and n > 0")
    rows = [
        (claim * (i == 0), row.data, row.ours, f"**{row.verdict}**")
        for claim, own in core.groupby("claim", sort=False)
        for i, row in enumerate(own.itertuples())
    ]
    table = markdown(("Claim", "Data", "Result, with its 95% interval", "Verdict"), rows)
    picture = f"![The core claims, with a row of dots for each data set.](claims/{name}.png)"
    return f"{picture}\n\n<details><summary>The figures</summary>\n\n{table}\n\n</details>"


def expectations() -> str:
    expected, rows = pd.read_csv(TOP / "data/population/expected.csv"), []
    for row in expected.itertuples():
        title = DATASETS[row.data].title
        found = [c for c in claims_of(row.study) if (c.text, c.data) == (row.claim, title)]
        verdict = found[0].finding.verdict if found else "could not be tested"
        rows += [(row.claim, title, row.expected, verdict)] * (verdict != row.expected)
    met = (
        f"Of our {len(expected)} expectations, {len(expected) - len(rows)} were met. These failed:"
    )
    return f"{met}\n\n{markdown(('Claim', 'Data', 'We expected', 'We found'), rows)}"


def eyes() -> str:
    people = [papers.population("head_to_head", data)["scores"].groupby("method") for data in BOTH]
    rows = [
        (method, *(with_interval(each.get_group(method)["score"]) for each in people))
        for method in ("eyes only", "tangent space", "all features", "CSP")
    ]
    return markdown(("Accuracy", *(DATASETS[data].title for data in BOTH)), rows)


def folds() -> str:
    rows = []
    for data in (*BOTH, "bci4-2b"):
        table = papers.population("head_to_head", data)["folds_control"]
        for method, own in table.groupby("method", sort=False):
            ways = own.groupby("folds", sort=False)["auc"]
            rows.append((DATASETS[data].title, method, *(with_interval(auc) for _, auc in ways)))
    head = ("Whole runs or sessions", "Shuffled", "Shuffled, with equal classes in each run")
    return markdown(("Data", "AUC on false labels", *head), rows)


def dias() -> str:
    rows = [
        (DATASETS[data].title, *(with_interval(best) for best in errors))
        for data in BOTH
        for tables in [papers.population("dias2009", data)]
        for own in [
            [tables[k].query("method == 'steps 1+2'") for k in ("windows", "windows_control")]
        ]
        for errors in [[table.groupby("subject")["error"].min() for table in own]]
    ]
    return markdown(("Error, the paper's way", "True labels", "False labels"), rows)


def updated(page: str) -> str:
    blocks = {name: partial(claims, name) for name in papers.STUDIES}
    for name, make in (blocks | {f.__name__: f for f in (expectations, eyes, folds, dias)}).items():
        before, _, after = re.split(f"(?s)(<!-- {name} -->.*?<!-- end -->)", page)
        page = f"{before}<!-- {name} -->\n{make()}\n<!-- end -->{after}"
    return page


if __name__ == "__main__":
    PAGE.write_text(updated(PAGE.read_text("utf-8")), "utf-8")
    (TOP / "docs/claims").mkdir(exist_ok=True)
    for study in papers.STUDIES:
        (TOP / f"docs/claims/{study}.png").write_bytes(claims_png(study, claims_of(study)))
