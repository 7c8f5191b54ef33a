"""Everything in simulated EEG that is not the task: background, alpha, noise and artefacts."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

import mne
import numpy as np
import pandas as pd
from scipy import fft

from ..._validation import (
    Array,
    Rng,
    Seed,
    channel_indices,
    check_choice,
    check_count,
    check_number,
)
from .._types import Raw
from ._head import Channels, Head, make_info, unit

SOURCES = ("background", "alpha", "task", "sensor")
TRUTH = ["label", "effect", "channel", "weight", "fmin", "fmax", "tmin", "tmax"]
_N_DIPOLES = 100
_STREAMS = (*SOURCES, "design", "cap", "drift", "blinks", "mains", "bad channel", "glance")

Spectrum = Callable[[Array], Array]  # frequency -> amplitude


def noise(rng: Rng, mixing: Array, n_times: int, sfreq: float, spectrum: Spectrum) -> Array:
    """Return ``mixing @ sources``, for independent sources with this spectrum and variance 1."""
    n_fft = 2 * fft.next_fast_len(n_times // 2 + 1, real=True)
    amplitude = spectrum(fft.rfftfreq(n_fft, 1 / sfreq))
    amplitude[0] = 0
    amplitude *= n_fft / (2 * np.linalg.norm(amplitude))
    # Mixing is linear, so it can come first, on real and imaginary parts side by side.
    draws = rng.standard_normal((mixing.shape[1], 2 * len(amplitude)), dtype=np.float32)
    # Sums in single precision would depend on the processor in their seventh digit.
    mixed = (mixing @ draws.astype(float)).view(complex)
    mixed *= amplitude
    return fft.irfft(mixed, n_fft)[:, :n_times]


def rhythm(rng: Rng, n: int, n_times: int, sfreq: float, centre: float, width: float) -> Array:
    """Return ``n`` rhythms around one frequency, which wax and wane over seconds."""
    carrier = noise(
        rng, np.eye(n), n_times, sfreq, lambda f: np.exp(-(((f - centre) / width) ** 2))
    )
    envelope = noise(rng, np.eye(n), n_times, sfreq, lambda f: 1 / (1 + (f / 0.1) ** 2))
    return carrier * np.exp(0.25 * envelope - 0.25**2)


def _one_over_f(f: Array) -> Array:
    # Power falls as 1 / f ** 1.4 from 1 Hz, and faster from 45 Hz. The amplifier cuts at 0.2 Hz.
    return (1 + f**2) ** -0.35 / np.hypot(1, f / 45) * f / np.hypot(f, 0.2)


def truth_rows(
    label: str, effect: str, strength: Array, ch_names: list[str], *extent: float
) -> list[tuple[object, ...]]:
    """List the channels on which an effect has at least half of its largest strength."""
    weights = np.abs(strength) / np.abs(strength).max()
    ranked = [i for i in np.argsort(-weights) if weights[i] >= 0.5]
    return [(label, effect, ch_names[i], weights[i], *extent) for i in ranked]


def truth_table(rows: list[tuple[object, ...]], planted: bool) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=TRUTH).iloc[: None if planted else 0]


@dataclass
class Session:
    """One person on one day. The seed fixes the person, and ``session`` the day."""

    channels: Channels
    montage: str | None
    sfreq: float
    n_runs: int
    drift: float
    session: int
    sources: Collection[str]
    blinks: bool
    line_freq: float | None
    bad_channel: str | None
    random_state: Seed

    def __post_init__(self) -> None:
        check_number("sfreq", self.sfreq, 64)
        check_count("n_runs", self.n_runs)
        check_number("drift", self.drift, 0, 10)
        check_count("session", self.session, 0)
        self.sources = [self.sources] if isinstance(self.sources, str) else self.sources
        for source in self.sources:
            check_choice("Each of sources", source, SOURCES)
        if self.line_freq is not None:
            check_number("line_freq (below sfreq / 2)", self.line_freq, 1, self.sfreq / 2 - 1)
        self.info = make_info(self.channels, self.montage, self.sfreq)
        self.info["description"], self.info["line_freq"] = "simulated", self.line_freq
        if self.bad_channel is not None:
            channel_indices([self.bad_channel], self.info.ch_names)
        self._seed = int(np.random.default_rng(self.random_state).integers(2**63))
        self.person = person = np.random.default_rng(self._seed)
        slip = 1.5 * self.drift * self.stream("cap").standard_normal(3)
        self.head = Head(self.info.ch_names, self.montage, slip)

        places = unit(person.standard_normal((_N_DIPOLES, 3)))
        places[:, 2] = np.where(places[:, 2] < -0.2, -places[:, 2], places[:, 2])  # no neck
        cortex = self.head.gain(
            places,
            person.uniform(0.02, 0.05, _N_DIPOLES),
            unit(places + 0.7 * person.standard_normal(places.shape)),
        )
        # The reference has slow noise of its own, and every channel inherits it.
        self._background = np.column_stack([cortex, np.full(len(cortex), 2.5)])
        self._background *= 5e-6 * person.lognormal(0, 0.15)
        self._alpha = self.patches(["O1", "O2", "POz"], 0.03) * (12e-6 * person.lognormal(0, 0.2))
        self._alpha_freq = person.uniform(9, 10.5)

    def stream(self, name: str, run: int = 0) -> Rng:
        """Each ingredient has its own random numbers, so adding one leaves the others alone."""
        return np.random.default_rng([self._seed, self.session + 1, _STREAMS.index(name), run])

    def patches(self, names: list[str], depth: float) -> Array:
        """Return the gain of dipoles near these electrodes; no two people are folded alike."""
        shift, tilt = self.person.standard_normal((2, len(names), 3))
        places = unit(self.head.under(*names) + 0.03 * shift)
        return self.head.gain(places, depth, unit(places + 0.15 * tilt))

    def _wander(self, run: int, n_times: int) -> Array:
        """Return each electrode's gain over time: a random walk that goes on across runs."""
        shape = (self.n_runs + 1, len(self.info.ch_names))
        walk = np.cumsum(self.stream("drift").standard_normal(shape), axis=0)
        walk *= 0.04 * self.drift / np.sqrt(self.n_runs)
        return np.exp(np.linspace(walk[run], walk[run + 1], n_times, axis=1))

    def record(self, run: int, task: Array, annotations: mne.Annotations) -> Raw:
        """Add everything else to one run of the task's signal, (n_channels, n_times)."""
        n_channels, n_times = task.shape
        sfreq = self.sfreq
        data = task if "task" in self.sources else np.zeros_like(task)
        if "background" in self.sources:
            data += noise(
                self.stream("background", run), self._background, n_times, sfreq, _one_over_f
            )
        if "alpha" in self.sources:
            alpha = self._alpha @ rhythm(
                self.stream("alpha", run), 3, n_times, sfreq, self._alpha_freq, 1.0
            )
            elapsed = (run + np.arange(n_times) / n_times) / self.n_runs
            data += alpha * (1 + 0.2 * self.drift * elapsed)  # alpha grows as the person tires
        if "sensor" in self.sources:
            # The last column is the reference electrode, whose noise is in every channel.
            mixing = np.column_stack([np.eye(n_channels), np.ones(n_channels)])
            mixing *= np.sqrt(0.15e-12 * sfreq / 2)  # 0.15 µV²/Hz at any rate
            data += noise(self.stream("sensor", run), mixing, n_times, sfreq, np.ones_like)
        data *= self._wander(run, n_times)
        self._add_artefacts(run, data)
        return mne.io.RawArray(data, self.info, verbose=False).set_annotations(annotations)

    def _add_artefacts(self, run: int, data: Array) -> None:
        n_channels, n_times = data.shape
        times = np.arange(n_times) / self.sfreq
        if self.blinks:
            rng = self.stream("blinks", run)
            onsets = rng.uniform(0, times[-1], 1 + int(times[-1] / 5))
            course = sum(np.exp(-(((times - onset) / 0.09) ** 2)) for onset in onsets)
            # The eyes lie outside the brain, where the head model has no sources.
            nearness = self.head.electrodes[:-2] @ self.head.under("Fpz")[0]
            data += np.outer(280e-6 * np.exp(-2 * np.arccos(nearness.clip(-1, 1))), course)
        if self.line_freq is not None:
            size = 8e-6 * self.stream("mains").lognormal(0, 0.4, n_channels)
            data += np.outer(size, np.sin(2 * np.pi * self.line_freq * times))
        if self.bad_channel is not None:
            rng = self.stream("bad channel", run)
            loose = noise(rng, np.array([[70e-6]]), n_times, self.sfreq, lambda f: (1 + f) ** -0.5)
            data[self.info.ch_names.index(self.bad_channel)] = loose[0]
