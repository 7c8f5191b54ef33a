"""Write the core claims of the stored results into docs/findings.md."""

import re
from pathlib import Path

from bcikit import papers

PAGE = Path(__file__).resolve().parents[1] / "docs/findings.md"


def table(name: str) -> str:
    core = getattr(papers, name).verdicts(papers.population(name)).query("core")
    rows = [("Claim", "Data", "Result, with its 95% interval", "Verdict"), (":--",) * 4]
    rows += [(row.claim, row.data, row.ours, f"**{row.verdict}**") for row in core.itertuples()]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def updated(page: str) -> str:
    for name in papers.STUDIES:
        before, _, after = re.split(f"(?s)(<!-- {name} -->.*?<!-- end -->)", page)
        page = f"{before}<!-- {name} -->\n{table(name)}\n<!-- end -->{after}"
    return page


if __name__ == "__main__":
    PAGE.write_text(updated(PAGE.read_text("utf-8")), "utf-8")
