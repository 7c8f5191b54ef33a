"""What a scorecard says about results that earlier releases stored."""

from pathlib import Path

import pandas as pd

from .._study._rules import Record
from ..cli._html import images, results, table_of

# A folder of format 2 was judged by rules in which the control could veto.
VETO = (
    "These verdicts are from bcikit 0.2.0, where “inconclusive” also covers a gain that false "
    "labels give too, and margins were wider. Run this paper again for today's rules."
)
# A folder of format 1 was judged without a control, by these rules.
EARLIER = (
    "These verdicts are from an earlier bcikit: no control was run, and “does not hold” also "
    "covers what the data cannot tell. Run this paper again for today's rules.",
    "Rule “share”: holds if at least 75% of the cases meet the claim, partly if at least 25% do.",
    "Rule “difference”: holds if the 95% interval of the mean paired difference lies above zero; "
    "partly if the mean is at least one standard error above zero.",
    "Rule “as good”: likewise, with minus the margin in place of zero.",
    "Rule “closeness”: holds if our mean is that near the paper's figure, partly within twice.",
)


def earlier_results(folder: Path, record: Record, verdicts: pd.DataFrame) -> list[str]:
    """Return the body of a paper's section, for a record of format 1 or 2."""
    titles = record.get("titles") or record["figures"]
    if record["format"] == 1:
        return [table_of(verdicts, EARLIER), images(folder, record["figures"], titles)]
    core, *rest = results(folder, record | {"titles": titles}, verdicts, notes=[])
    return [core, f"<p><small>{VETO}</small></p>", *rest]
