"""Write the stored results into the marked tables of the README and the manual."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, partial
from pathlib import Path

import pandas as pd

from bcikit import papers
from bcikit._study._catalogue import short_name
from bcikit._study._datasets import DATASETS
from bcikit._study._picture import stored_claims
from bcikit._study._verdicts import verdict_table
from bcikit.evaluation._intervals import mean_interval

TOP = Path(__file__).resolve().parents[1]
PAGES = [TOP / "README.md", *sorted(TOP.glob("docs/*.md"))]
BOTH = ("physionet", "physionet-movement")
claims_of = cache(stored_claims)
# What each abstract argues, and the core claim by which we test it.
ABSTRACTS = {
    "majkowski2012": {
        "Ranking by t picks good features": "With LDA, t beats a random choice",
        "So does ranking by correlation": "With QDA, S beats a random choice",
    },
    "dias2009": {
        "It finds 83% of the relevant variables": (
            "At least 83% of the relevant variables are found"
        ),
        "Its error on EEG is under 0.16 (we allow 0.29)": (
            "Left and right are told apart with an error of 0.29 or less"
        ),
    },
    "yu2014": {
        "An average reference beats CSP": "CAR beats CSP",
        "PCA keeps the accuracy": "Leave-one-out PCA keeps the accuracy of no PCA",
    },
    "lan2010": {
        "Ten components per channel are as good as all samples": (
            "PCA 10 is as accurate as raw samples"
        ),
        "They beat sparse PCA": "PCA 10 beats SPCA 10",
    },
    "ortega2016": {
        "A search for features is as good as using all": "OPT1 is as good as OPT0",
        "So is a search for a committee's voters": "OPT2 is as good as OPT0",
    },
}
KINDS = {
    "PhysioNet": "imagery",
    "PhysioNet movement": "real movement",
    "BCI IV 2b": "imagery with 600 trials",
    "set V, PSD": "the paper's own set V",
    "synthetic": "synthetic data",
    "P300 speller": "a P300 speller",
}


def markdown(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [head, [":--"] * len(head), *rows])


def with_interval(values: pd.Series) -> str:
    return "{:.3f} ({:.3f} to {:.3f})".format(*mean_interval(values))


def abstracts() -> str:
    rows = []
    for paper, said in ABSTRACTS.items():
        table = verdict_table(claims_of(paper)).query("n > 0")
        link = f"[{short_name(paper)}](notebooks/reproductions/{paper}.ipynb)"
        for words, claim in said.items():
            own = table[table["claim"] == claim]
            data = own["data"].map(KINDS) + " (" + own["n"].astype(str) + ")"
            found = data.groupby(own["reading"], sort=False).agg(", ".join)
            verdicts = [f"**{reading.capitalize()}:** {sets}." for reading, sets in found.items()]
            rows.append((link, words, " ".join(verdicts)))
            link = ""
    return markdown(("Paper", "Its abstract says", "What we found, on which data"), rows)


def is_corrected(row) -> bool:
    return row.estimate != row.observed


def claims(name: str) -> str:
    tables = []
    for claim, own in (
        verdict_table(claims_of(name)).query("core and n > 0").groupby("claim", sort=False)
    ):
        rows = [
            (
                f"{row.data} ({row.n})",
                *(f"{gain:+z.3f}" for gain in (row.observed, row.control, row.difference)),
                f"{row.low:+z.3f} to {row.high:+z.3f}" + ", of the difference" * is_corrected(row),
                row.reading,
            )
            for row in own.itertuples()
        ]
        head = ("Data (people)", "Gain", "False labels", "Difference", "Interval", "Verdict")
        tables.append(f"**{claim}.**\n\n{markdown(head, rows)}")
    return "\n\n".join(tables)


def confirmation() -> str:
    rows = [
        (
            row["finding"],
            "{expected:+z.3f} ({from:+z.3f} to {to:+z.3f})".format(**row),
            "{found:+z.3f} ({low:+z.3f} to {high:+z.3f})".format(**row),
            "yes" if row["from"] <= row["found"] <= row["to"] else "**no**",
        )
        for row in pd.read_csv(TOP / "data/population/confirmation.csv").to_dict("records")
    ]
    return markdown(("Gain", "Expected, with its range", "Found, with its interval", "Met"), rows)


def expectations() -> str:
    expected, rows = pd.read_csv(TOP / "data/population/expected.csv"), []
    for row in expected.itertuples():
        title = DATASETS[row.data].title
        found = [c for c in claims_of(row.study) if (c.text, c.data) == (row.claim, title)]
        verdict = found[0].finding.verdict if found else "could not be tested"
        rows += [(row.claim, title, row.expected, verdict)] * (verdict != row.expected)
    n_vague = (expected["expected"] == "inconclusive").sum()
    met = (
        f"Of our {len(expected)} expectations, {len(expected) - len(rows)} were met. That says "
        f"little, because {n_vague} of them were only “inconclusive”. These failed:"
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


def updated(page: str) -> str:
    blocks = {make.__name__: make for make in (abstracts, confirmation, expectations, eyes, folds)}
    blocks |= {name: partial(claims, name) for name in ("head_to_head", "when_to_select")}
    for name, make in blocks.items():
        if f"<!-- {name} -->" in page:
            before, _, after = re.split(f"(?s)(<!-- {name} -->.*?<!-- end -->)", page)
            page = f"{before}<!-- {name} -->\n{make()}\n<!-- end -->{after}"
    return page


if __name__ == "__main__":
    for path in PAGES:
        path.write_text(updated(path.read_text("utf-8")), "utf-8")
