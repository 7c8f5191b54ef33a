"""Simulated rapid serial visual presentation (RSVP), as in Lan et al. (2010)."""

from collections.abc import Collection

import mne
import numpy as np
import pandas as pd

from ..._validation import Array, Seed, check_count, check_number
from .._types import Raw
from ._background import SOURCES, Session, truth_rows, truth_table
from ._head import Channels

_LETTER, _PAUSE, _FIXATION = 0.167, 0.5, 1.0  # seconds


def _bump(times: Array, centre: float, width: float) -> Array:
    return np.exp(-0.5 * ((times - centre) / width) ** 2)


def simulate_rsvp(
    n_epochs: int = 100,
    *,
    n_letters: int = 10,
    n_sequences: int = 3,
    effect: float = 1.0,
    drift: float = 1.0,
    n_runs: int = 2,
    channels: Channels = None,
    montage: str | None = None,
    sfreq: float = 256.0,
    session: int = 0,
    sources: Collection[str] = SOURCES,
    blinks: bool = False,
    line_freq: float | None = None,
    bad_channel: str | None = None,
    random_state: Seed = None,
) -> tuple[Raw, pd.DataFrame]:
    """Simulate a person who watches a stream of letters for one target.

    An epoch is a second of fixation, then several sequences of the same letters in random order,
    167 ms each, with half a second between sequences. Every letter evokes a visual response that
    outlasts it. The target also evokes a P300, whose size and latency vary.

    Parameters
    ----------
    n_epochs, n_letters, n_sequences : int
        The defaults give the paper's 3,000 trials, one in ten a target.
    effect : float
        The size of the P300. 0 plants nothing; 1 gives the AUC of an ordinary subject.
    drift, n_runs, channels, montage, sfreq, session, sources, blinks, line_freq, bad_channel
        As for ``simulate_motor_imagery``.
    random_state : int, Generator or None

    Returns
    -------
    raw : mne.io.Raw
        With a "target" or "nontarget" annotation for each letter. Its ``extras`` give the
        ``item`` (which letter, from 0), the ``sequence`` and the ``choice`` (here the epoch: one
        pick among the items). ``raw.annotations.to_data_frame()`` shows them.
    truth : DataFrame
        As for ``simulate_motor_imagery``, with the one effect "P300".

    Examples
    --------
    >>> raw, truth = simulate_rsvp(4, channels=8, random_state=0)
    >>> raw.annotations.count()["target"], truth["channel"].iloc[0]
    (12, 'Pz')
    """
    day = Session(
        channels,
        montage,
        sfreq,
        n_runs,
        drift,
        session,
        sources,
        blinks,
        line_freq,
        bad_channel,
        random_state,
    )
    check_count("n_epochs", n_epochs, n_runs)
    check_count("n_letters", n_letters, 2)
    check_count("n_sequences", n_sequences)
    check_number("effect", effect)

    gain = np.column_stack([day.patches(["O1", "O2"], 0.025).sum(1), day.patches(["Pz"], 0.035)])
    latency = day.person.uniform(0.31, 0.37)
    size = 18e-6 * effect * day.person.uniform(0.85, 1.2)
    times = np.arange(round(0.8 * sfreq)) / sfreq
    waves = ((3e-6, 0.1, 0.018), (-4e-6, 0.165, 0.024), (2e-6, 0.24, 0.035))  # P1, N1, P2
    visual = sum(height * _bump(times, centre, width) for height, centre, width in waves)
    per_sequence = n_letters * _LETTER + _PAUSE
    per_epoch = _FIXATION + n_sequences * per_sequence

    runs = []
    for run, epochs in enumerate(np.array_split(np.arange(n_epochs), n_runs)):
        design = day.stream("design", run)
        rng = day.stream("task", run)
        activity = np.zeros((2, round((len(epochs) * per_epoch + 1) * sfreq)))
        targets = design.integers(n_letters, size=len(epochs))
        onsets = []
        labels = []
        extras = []
        for epoch, sequence in np.ndindex(len(epochs), n_sequences):
            start = epoch * per_epoch + _FIXATION + sequence * per_sequence
            for place, item in enumerate(design.permutation(n_letters).tolist()):
                first = round((start + place * _LETTER) * sfreq)
                span = activity[:, first : first + len(times)]
                span[0] += rng.gamma(9, 1 / 9) * visual
                if item == targets[epoch]:
                    span[1] += (
                        size * rng.gamma(5, 0.2) * _bump(times, rng.normal(latency, 0.03), 0.055)
                    )
                onsets.append(first / sfreq)
                labels.append("target" if item == targets[epoch] else "nontarget")
                extras.append({"choice": int(epochs[epoch]), "sequence": sequence, "item": item})
        notes = mne.Annotations(onsets, _LETTER, labels, extras=extras)
        runs.append(day.record(run, gain @ activity, notes))

    extent = (0.0, 6.0, latency - 0.1, latency + 0.1)
    rows = truth_rows("target", "P300", gain[:, 1], day.info.ch_names, *extent)
    planted = effect > 0 and "task" in day.sources
    return mne.concatenate_raws(runs, verbose=False), truth_table(rows, planted)
