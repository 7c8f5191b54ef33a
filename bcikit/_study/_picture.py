"""One picture of a paper's core claims."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..plotting._people import GREY, draw_lane
from ..plotting._style import axes_or_new
from ._catalogue import part, short_name
from ._population import population
from ._rules import FAILS, HOLDS, Tables
from ._verdicts import Claim, count

_INK = {HOLDS: "#00735A", FAILS: "#B04A00"}
_ZONE = "#E1F3EC"
_LANE, _AROUND, _ENDS = 0.27, 0.78, 0.85  # inches: a lane, a claim's title and axis, head and foot


def _lanes(claims: Sequence[Claim]) -> int:
    return sum(1 + (claim.finding.false_values is not None) for claim in claims)


def _draw_claim(ax: Axes, claims: Sequence[Claim]) -> None:
    """Draw one claim, with a lane for each data set and one for its control."""
    names: list[str] = []
    seen = [bound for bound in claims[0].finding.claimed if np.isfinite(bound)]
    for claim in claims:
        found = claim.finding
        colour = _INK.get(found.verdict, "0.3")
        where = ax.get_yaxis_transform()
        ax.text(
            1.02,
            len(names),
            found.verdict,
            color=colour,
            weight="bold",
            transform=where,
            va="center",
        )
        lanes = [(claim.data, found.values, found.interval, "#0072B2")]
        if found.false_values is not None:
            lanes.append(("false labels", found.false_values, found.control, GREY))
        for name, values, interval, ink in lanes:
            if len(values):
                draw_lane(ax, len(names), values, interval, ink, 0.33)
                seen += [values.min(), values.max()]
                seen += [*interval] * (len(values) > 2)  # that of two people would dwarf the rest
            names.append(f"{name}, {count(found)}" if ink != GREY and len(values) else name)
    if np.isfinite(paper := claims[0].figure):
        ax.plot(paper, 0, "D", color="#E69F00", mec="k", mew=0.7, ms=7, zorder=4)
        seen.append(paper)
    if seen:
        pad = 0.05 * (np.ptp(seen) or 1)
        ax.set_xlim(left := min(seen) - pad, right := max(seen) + pad)
        start, stop = np.clip(claims[0].finding.claimed, left, right)
        if start < stop:
            ax.axvspan(start, stop, color=_ZONE, lw=0, zorder=0)
    if claims[0].finding.claimed[1] == np.inf:
        ax.axvline(0, color="0.5", lw=0.8, zorder=1)
    if np.isfinite(smallest := claims[0].finding.smallest):
        ax.axvline(smallest, color="0.4", ls=":", lw=1.2, zorder=1)
    measure = claims[0].finding.measure or claims[0].finding.note
    ax.set_yticks(range(len(names)), names, fontsize=9)
    ax.tick_params(labelsize=9, left=False, pad=2)
    ax.spines[["left", "right", "top"]].set_visible(False)
    ax.set_ylim(len(names) - 0.4, -0.6)
    ax.set_xlabel(measure[:1].upper() + measure[1:], fontsize=9, labelpad=1)
    ax.set_title(claims[0].text, loc="left", x=-0.36, fontsize=10, weight="bold", pad=4)


def by_claim(paper: str, tables: Tables) -> list[list[Claim]]:
    grouped: dict[str, list[Claim]] = {}
    for claim in part(paper, "_claims").claims(tables):
        if claim.core:
            grouped.setdefault(claim.text, []).append(claim)
    return list(grouped.values())


def size_of(rows: Sequence[Sequence[Claim]]) -> tuple[float, float]:
    return 8.5, _ENDS + sum(_AROUND + _LANE * _lanes(claims) for claims in rows)


def draw_claims(host: Axes, rows: Sequence[Sequence[Claim]], title: str) -> Axes:
    """Give each claim axes of its own inside ``host``, since their scales differ."""
    host.set_axis_off()
    top = total = size_of(rows)[1]
    host.text(0.5, 1, title, ha="center", va="top", fontsize=12)
    top -= 0.3
    for claims in rows:
        height = _LANE * _lanes(claims)
        box = (0.225, (top - 0.3 - height) / total, 0.615, height / total)
        _draw_claim(host.inset_axes(box), claims)
        top -= height + _AROUND
    key = {
        "one case": Line2D([], [], ls="", marker="o", ms=4, color="#0072B2", alpha=0.6),
        "mean, 95% interval": Line2D([], [], color="k", lw=2.2),
        "where the claim is true": Patch(color=_ZONE),
    }
    if any(np.isfinite(claims[0].finding.smallest) for claims in rows):
        key["smallest gain that matters"] = Line2D([], [], color="0.4", ls=":", lw=1.2)
    if any(np.isfinite(claims[0].figure) for claims in rows):
        key["the paper's value"] = Line2D([], [], ls="", marker="D", color="#E69F00", mec="k")
    host.legend(
        key.values(), key, loc="lower center", ncols=3, borderaxespad=0, frameon=False, fontsize=9
    )
    return host


def plot_claims(paper: str, tables: Tables | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw a paper's core claims: each interval beside its control, with the people as dots.

    Parameters
    ----------
    paper : str
        The name of its module, such as ``"yu2014"``.
    tables : dict, optional
        As for its ``verdicts``. By default, ``population(paper)``.
    ax : Axes, optional
        Each claim gets axes of its own inside these: ``ax.child_axes``.

    Examples
    --------
    >>> plot_claims("yu2014").child_axes[0].get_title("left")
    'CAR beats no filter'
    """
    rows = by_claim(paper, population(paper) if tables is None else tables)
    return draw_claims(
        axes_or_new(ax, size_of(rows)), rows, f"{short_name(paper)}: the core claims"
    )
