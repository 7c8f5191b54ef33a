import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bcikit.evaluation._permute import permute_in_groups, permute_labels, redraw_labels


@given(
    st.lists(st.tuples(st.sampled_from("abc"), st.integers(0, 2), st.integers(1, 4)), min_size=1)
)
def test_each_run_keeps_its_labels_and_each_trial_has_one(design):
    labels, runs, sizes = map(np.array, zip(*design))
    trials = np.repeat(np.arange(len(labels)), sizes)
    false = permute_labels(labels[trials], np.random.default_rng(0), runs[trials], trials)
    dealt = false[np.cumsum(sizes) - 1]
    assert (false == dealt[trials]).all() and sorted(zip(runs, dealt)) == sorted(zip(runs, labels))


def test_every_order_within_a_run_is_equally_likely():
    rng, runs = np.random.default_rng(0), np.array([0, 0, 0, 1])
    orders = [permute_labels(np.arange(4), rng, runs) for _ in range(1200)]
    kinds, counts = np.unique(orders, axis=0, return_counts=True)
    assert len(kinds) == 6 and np.abs(counts - 200).max() < 50


@pytest.mark.parametrize("order", [1, -1])
def test_trials_and_runs_are_told_apart_by_their_labels(order):
    trials, rng = np.arange(24) // 2, np.random.default_rng(0)
    runs, y = trials // 4, np.array(list("aaab" + "abbb" + "abab"))[trials]
    seen = {"".join(permute_in_groups(y, [trials, runs][::order], rng)) for _ in range(30)}
    assert len(seen) > 10 and all(false[::2] == false[1::2] for false in seen)
    assert {tuple(false[i : i + 8].count("a") for i in (0, 8, 16)) for false in seen} == {(6, 2, 4)}


@pytest.mark.parametrize("block", ["lr", "0l0r", "tt" + "n" * 10])
def test_cues_that_come_in_blocks_are_redrawn_in_blocks(block):
    rng, size = np.random.default_rng(0), len(block)
    n = 7 * size + 1  # each run ends inside a block
    y = np.concatenate([rng.permuted([list(block)] * 8, axis=1).ravel()[:n] for _ in range(3)])
    false = np.array([redraw_labels(y, rng, np.arange(3 * n) // n) for _ in range(400)])
    whole = false.reshape(400, 3, n)[..., :-1].reshape(-1, size)
    assert (np.sort(whole) == sorted(block)).all()
    # No trial's false label leans to its true one, not even that of a run's last.
    by_luck = np.array([block.count(label) / size for label in y])
    assert np.abs((false == y).mean(axis=0) - by_luck).max() < 0.1


@given(st.integers(0, 999))
def test_labels_without_blocks_are_dealt_out_within_runs(seed):
    y, runs = np.random.default_rng(seed).permutation(np.arange(60) % 2), np.arange(60) // 20
    first, second = (f(y, np.random.default_rng(0), runs) for f in (redraw_labels, permute_labels))
    assert (first == second).all()


def test_redrawn_windows_of_one_trial_share_a_label():
    trials = np.arange(96) // 3
    false = redraw_labels(trials % 2, np.random.default_rng(0), 0 * trials, trials).reshape(
        -1, 2, 3
    )
    assert (false.sum(axis=1) == 1).all() and not np.ptp(false, axis=2).any()
