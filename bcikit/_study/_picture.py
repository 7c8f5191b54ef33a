"""One picture of a paper's core claims."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .._validation import Names, check_choice
from ..plotting._people import draw_lane
from ..plotting._style import axes_or_new
from ._catalogue import part, short_name
from ._population import by_dataset, population
from ._rules import FAILS, FEWEST, HOLDS, Finding, Tables
from ._verdicts import Claim, Claims, count

_INK = {HOLDS: "#00735A", FAILS: "#B04A00"}
_ZONE, _OURS, _THEIRS = "#E1F3EC", "#0072B2", "#E69F00"
_FALSE: dict[str, Any] = {"color": "#CC3377", "lw": 1.3, "marker": "x", "ms": 4}
_LANE, _AROUND, _ENDS = 0.28, 0.85, 1.0  # inches: a lane, a claim's title and axis, head and foot


def _lanes(claims: Sequence[Claim]) -> list[tuple[str, Finding | None]]:
    """Return the paper's lane, and one for each data set that can test the claim."""
    ours = [(c.data, c.finding) for c in claims if len(c.finding.values)]
    if claims[0].own is not None:
        return [("the paper", claims[0].own), *ours]
    paper = [("the paper", None)] if np.isfinite(claims[0].figure) else []
    return [*paper, *(ours or [("", claims[0].finding)])]


def _draw_lane(ax: Axes, y: int, found: Finding, colour: str) -> list[float]:
    """Return the places that must be in view."""
    words = {"color": _INK.get(found.verdict, "0.3"), "weight": "bold", "size": 11, "va": "center"}
    reading = found.reading + "*" * found.is_excess
    ax.text(1.02, y, reading, words, transform=ax.get_yaxis_transform())
    if not len(found.values):
        return []
    enough = len(found.values) >= FEWEST
    shown = found.interval if enough else found.interval._replace(low=np.nan, high=np.nan)
    draw_lane(ax, y, found.values, shown, colour, 0.3)
    seen = [found.values.min(), found.values.max(), *shown]
    if found.false_values is not None and enough:
        mean, low, high = found.control
        ax.plot([low, mean, high], [y + 0.33] * 3, markevery=[1], zorder=4, **_FALSE)
        seen += [low, high]
    return seen


def _draw_claim(ax: Axes, claims: Sequence[Claim]) -> None:
    lanes = _lanes(claims)
    first = next(found for _, found in reversed(lanes) if found is not None)
    seen = [bound for bound in first.claimed if np.isfinite(bound)]
    for y, (name, found) in enumerate(lanes):
        if found is None:
            ax.plot(claims[0].figure, y, "D", color=_THEIRS, mec="k", mew=0.7, ms=7)
            seen.append(claims[0].figure)
        else:
            seen += _draw_lane(ax, y, found, _THEIRS if name == "the paper" else _OURS)
    if seen:
        least, most = np.nanmin(seen), np.nanmax(seen)
        pad = 0.04 * (most - least or 1)
        left, right = ax.set_xlim(least - pad, most + pad)
        start, stop = np.clip(first.claimed, left, right)
        if start < stop:
            ax.axvspan(start, stop, color=_ZONE, lw=0, zorder=0)
    else:
        ax.set_xticks([])
    if first.claimed[1] == np.inf:
        ax.axvline(0, color="0.5", lw=0.8, zorder=1)
    if np.isfinite(first.smallest):
        ax.axvline(first.smallest, color="0.4", ls=":", lw=1.2, zorder=1)
    measures = [claim.finding.measure for claim in claims if claim.finding.measure]
    measure = ", or ".join(dict.fromkeys(measures)) or first.note
    names = [f"{name}, {count(f)}" if f and len(f.values) else name for name, f in lanes]
    ax.set_yticks(range(len(names)), names, fontsize=11)
    ax.locator_params("x", nbins=6)
    ax.tick_params(labelsize=11, left=False, pad=2)
    ax.spines[["left", "right", "top"]].set_visible(False)
    ax.set_ylim(len(names) - 0.4, -0.6)
    ax.set_xlabel(measure[:1].upper() + measure[1:], fontsize=11, labelpad=1)
    ax.set_title(claims[0].text, loc="left", x=-0.6, fontsize=12, weight="bold", pad=4)


def stored_claims(paper: str) -> Claims:
    """Judge every data set that is stored, and Dias's synthetic draws, which belong to none."""
    judge = part(paper, "_claims").claims
    usual = population(paper)
    found = [claim for tables in by_dataset(paper).values() for claim in judge(tables)]
    return [claim for claim in judge(usual) if claim.data not in {c.data for c in found}] + found


def by_claim(claims: Iterable[Claim]) -> list[Claims]:
    grouped: dict[str, Claims] = {}
    for claim in claims:
        if claim.core:
            grouped.setdefault(claim.text, []).append(claim)
    return list(grouped.values())


def size_of(rows: Sequence[Sequence[Claim]]) -> tuple[float, float]:
    return 10, _ENDS + sum(_AROUND + _LANE * len(_lanes(claims)) for claims in rows)


def draw_claims(host: Axes, rows: Sequence[Sequence[Claim]], title: str) -> Axes:
    """Give each claim axes of its own inside ``host``, since their scales differ."""
    host.set_axis_off()
    total = size_of(rows)[1]
    host.text(0.5, 1, title, ha="center", va="top", fontsize=13)
    top = total - 0.3
    for claims in rows:
        height = _LANE * len(_lanes(claims))
        box = (0.3, (top - 0.3 - height) / total, 0.5, height / total)
        _draw_claim(host.inset_axes(box), claims)
        top -= height + _AROUND
    key = {
        "one case": Line2D([], [], ls="", marker="o", ms=4, color=_OURS, alpha=0.6),
        "mean, 95% interval": Line2D([], [], color="k", lw=2.2),
        "the same on false labels": Line2D([], [], **_FALSE),
        "where the claim is true": Patch(color=_ZONE),
    }
    if any(np.isfinite(claims[0].finding.smallest) for claims in rows):
        key["smallest gain that matters"] = Line2D([], [], color="0.4", ls=":", lw=1.2)
    if any(found is None for claims in rows for _, found in _lanes(claims)):
        key["the paper's value"] = Line2D([], [], ls="", marker="D", color=_THEIRS, mec="k")
    if any(claim.finding.is_excess for claims in rows for claim in claims):
        key["* false labels subtracted"] = Line2D([], [], ls="")
    host.legend(
        key.values(), key, loc="lower center", ncols=4, borderaxespad=0, frameon=False, fontsize=11
    )
    return host


def plot_claims(
    paper: str, tables: Tables | None = None, *, claims: Names = (), ax: Axes | None = None
) -> Axes:
    """Draw a paper's core claims, with a row for each data set and the people as dots.

    Where the paper lists its own people, they are the first row, judged by the same rule.

    Parameters
    ----------
    paper : str
        The name of its module, such as ``"yu2014"``.
    tables : dict, optional
        As for its ``verdicts``. By default, those of every data set that is stored.
    claims : sequence of str
        The words of the core claims to draw. By default, all of them.
    ax : Axes, optional
        Each claim gets axes of its own inside these: ``ax.child_axes``.

    Examples
    --------
    >>> plot_claims("yu2014").child_axes[0].get_title("left")
    'CAR beats no filter'
    """
    found = stored_claims(paper) if tables is None else part(paper, "_claims").claims(tables)
    core = {row[0].text: row for row in by_claim(found)}
    for text in claims:
        check_choice("Each of claims", text, core)
    rows = [core[text] for text in claims or core]
    title = f"{short_name(paper)}: {'' if claims else 'the '}core claims"
    return draw_claims(axes_or_new(ax, size_of(rows)), rows, title)
