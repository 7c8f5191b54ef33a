"""Answers for notebook 11."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from scipy import signal, special

from .._validation import Array, Rng
from ._exercise import Exercise, Function, Hint, Inputs, agree

Flash = tuple[int, float]  # the code of a row or column, and the classifier's output
_SEVERAL = (
    "one chunk can complete several windows, or none. Shorten the buffer only after you have "
    "yielded, and remember that a slice which ends at 0 is empty."
)


def _chunks(rng: Rng) -> list[Array]:
    data = rng.standard_normal((rng.integers(2, 5), 400))
    return np.split(data, np.sort(rng.choice(np.arange(1, 400), 11, replace=False)), axis=1)


def _to_filter(rng: Rng) -> Inputs:
    sos = signal.butter(rng.integers(1, 4), [0.1, 0.4], "bandpass", output="sos")
    return iter(_chunks(rng)), sos


def _filtered(chunks: Iterable[Array], sos: Array, settled: bool = False) -> Iterator[Array]:
    state = None
    for chunk in chunks:
        if state is None:
            state = settled * signal.sosfilt_zi(sos)[:, None, :] * chunk[:, :1]
        output, state = signal.sosfilt(sos, chunk, zi=state)
        yield output


def _n_read(function: Function, stream: list[Any], n_outputs: int, *others: Any) -> int:
    """Return how many items of the stream a function has taken after so many outputs."""
    left = iter(stream)
    list(islice(function(left, *others), n_outputs))
    return len(stream) - len(list(left))


def _filters_live(function: Function) -> Hint:
    stream, sos = _to_filter(np.random.default_rng(0))
    chunks = list(stream)
    whole = np.hstack(chunks)
    if isinstance(function(iter(chunks), sos), np.ndarray):
        return "you return one array. Use yield inside the loop, to hand over every chunk."

    def output(data: Array, n_chunks: int) -> Array:
        return np.hstack(list(function(iter(np.split(data, n_chunks, axis=1)), sos)))

    if not agree(output(whole, 4), output(whole, 1)):
        return "the size of the chunks changes your output. Carry the filter's state across them."
    if not agree(output(whole * (np.arange(400) < 300), 1)[:, :300], output(whole, 1)[:, :300]):
        return "a later sample changes an earlier output. A live filter cannot see the future."
    if _n_read(function, chunks, 2, sos) > 2:
        return "your function waits for later chunks. Yield each chunk before you take the next."
    return None


def _to_cut(rng: Rng) -> Inputs:
    length = int(rng.integers(20, 60))
    starts = np.sort(rng.choice(400 - length, 24, replace=False))
    return iter(_chunks(rng)), [*starts.tolist(), 400 - length], length


def _windows(chunks: Iterable[Array], starts: Iterable[int], length: int) -> Iterator[Array]:
    stream = iter(chunks)
    buffer = None
    n_seen = 0
    for start in starts:
        while buffer is None or n_seen < start + length:
            chunk = next(stream, None)
            if chunk is None:
                return
            buffer = chunk if buffer is None else np.hstack([buffer[:, -length:], chunk])
            n_seen += chunk.shape[1]
        yield buffer[:, start - n_seen :][:, :length]


def _cuts_live(function: Function) -> Hint:
    data = np.arange(200.0).reshape(2, 100)
    starts = [0, 3, 10, 50, 80]
    for size in (1, 5, 100):
        chunks = iter(np.split(data, 100 // size, axis=1))
        if not agree(list(function(chunks, starts, 20)), tuple(_windows([data], starts, 20))):
            return f"your windows are wrong with a chunk size of {size}. A guess: {_SEVERAL}"
    if _n_read(function, np.split(data, 20, axis=1), 3, starts, 20) > 6:
        return "your windows come late. Yield each one as soon as its last sample has arrived."
    return None


def _flashes(rng: Rng, n_sequences: int = 8) -> list[Flash]:
    codes = np.concatenate([rng.permutation(12) for _ in range(n_sequences)])
    targets = np.isin(codes, [rng.integers(6), rng.integers(6, 12)])
    return list(zip(codes.tolist(), rng.normal(targets - 2.0).tolist()))


def _chances(flashes: Iterable[Flash], scale: float = 1.0) -> Array:
    codes, outputs = zip(*flashes)
    sums = np.bincount(codes, outputs, minlength=12)
    return special.softmax(scale * (sums[6:, None] + sums[:6]))


def _choose(flashes: Iterable[Flash], level: float, every: int = 12, memory: int = 0) -> Inputs:
    seen = []
    for flash in flashes:
        seen.append(flash)
        if len(seen) % every == 0 and _chances(seen[-memory:]).max() >= level:
            break
    return int(_chances(seen[-memory:]).argmax()), len(seen)


def _stops_live(function: Function) -> Hint:
    flashes = _flashes(np.random.default_rng(0), 40)
    left = iter(flashes)
    _, n_used = function(left, 0.9)
    if n_used + len(list(left)) < len(flashes):
        return "your function reads flashes that come after its decision. Take them one by one."
    return None


EXERCISES = {
    "filtered": Exercise(
        _to_filter,
        _filtered,
        {},
        "yield one filtered chunk for each chunk, and start from a state of zeros.",
        also=[partial(_filtered, settled=True)],
        probe=_filters_live,
    ),
    "windows": Exercise(
        _to_cut,
        _windows,
        {
            "the last window is missing. It is complete when the last sample arrives.": (
                lambda chunks, starts, length: _windows(chunks, starts[:-1], length)
            ),
            "each window is one sample short.": lambda chunks, starts, length: _windows(
                chunks, starts, length - 1
            ),
        },
        _SEVERAL,
        probe=_cuts_live,
    ),
    "letter_chances": Exercise(
        lambda rng: (_flashes(rng, int(rng.integers(1, 4))),),
        _chances,
        {
            "the codes 0 to 5 are the columns, and 6 to 11 the rows.": lambda f: _chances(f).T,
            "add the outputs up. A mean does not grow as evidence comes in.": lambda flashes: (
                _chances(flashes, 12 / len(flashes))
            ),
        },
        "every flash adds to the evidence of six letters, and the softmax takes all 36.",
    ),
    "choose_letter": Exercise(
        lambda rng: (iter(_flashes(rng)), float(rng.choice([0.3, 0.6, 0.9, 0.999]))),
        _choose,
        {
            "decide only after whole sequences of 12 flashes.": partial(_choose, every=1),
            "use all the flashes so far, and not only the last 12.": partial(_choose, memory=12),
            "return the number of flashes, and not of sequences.": lambda *given: np.floor_divide(
                _choose(*given), [1, 12]
            ),
        },
        "return the place as one number, and decide after 12, 24, … flashes. If they run out "
        "before the level is reached, take the best letter so far.",
        probe=_stops_live,
    ),
}
