import numpy as np
import pytest

from bcikit._study._control import false_labels
from bcikit.datasets import simulate_rsvp
from bcikit.papers import lan2010, population
from bcikit.papers.lan2010._protocol import Session


def test_all_methods_find_a_strong_p300_at_its_channels():
    raw, truth = simulate_rsvp(20, effect=4, channels=8, random_state=0)
    raw.set_channel_types({"Fz": "eog"})  # so that EEG columns and channel numbers differ
    curves = lan2010.compare([raw])
    assert set(curves["channel"]) == set(raw.ch_names[1:])
    peak = curves.groupby("method")["accuracy"].max()
    assert len(peak) == 10 and peak.drop(["PCA 1", "SPCA 1"]).min() >= 0.8
    assert curves.query("method == 'PCA 10'")["channel"].iloc[0] in set(truth["channel"])
    tables = {"audit": lan2010.audit_subjects([raw]), "variance": lan2010.variance_shares([raw])}
    assert set(lan2010.verdicts({"curves": curves, "simulated": curves, **tables})["data"]) == {
        "simulated"
    }


def test_on_noise_only_ranking_on_the_test_half_beats_chance():
    options = {"effect": 0, "channels": 15, "sfreq": 128}
    sessions = (simulate_rsvp(40, random_state=seed, **options)[0] for seed in range(4))
    chosen = (
        lan2010.audit_subjects(sessions).query("chosen").groupby("ranked_on")["accuracy"].mean()
    )
    assert chosen["training half"] < 0.2 < chosen["test half"]


def test_all_129_samples_give_the_same_numbers_every_time():
    session = Session(simulate_rsvp(40, channels=["Pz", "Cz"], random_state=0)[0], 1)
    first, second = (session._reduce("PCA", session.X, session.half == 0)[0] for _ in range(2))
    np.testing.assert_array_equal(first, second)


def test_only_the_vote_needs_the_letters():
    raw, _ = simulate_rsvp(2, n_sequences=4, channels=8, random_state=0)
    assert np.bincount(lan2010.trials(raw)[2]).tolist() == [30, 30]
    raw.annotations.extras = None
    X, y, blocks = lan2010.trials(raw)
    assert len(X) == 80 and y.sum() == 8 and ((blocks >= 5) == (np.arange(80) >= 40)).all()
    with pytest.raises(ValueError, match="extras"):
        lan2010.audit_subjects([raw])


@pytest.mark.parametrize("method", ["LDA", "PCA 5"])
@pytest.mark.parametrize("half", [0, 1])
def test_the_test_half_cannot_change_the_honest_choice_and_false_labels_score_nothing(method, half):
    raw, _ = simulate_rsvp(30, effect=3, channels=8, sfreq=64, random_state=0)
    session, spoilt = Session(raw, 1), Session(raw, 1)
    spoilt.X[spoilt.half != half] = spoilt.X[spoilt.half != half][::-1, ::-1]
    true, other = session.honestly(method, half), spoilt.honestly(method, half)
    assert true[["channel", "chosen"]].equals(other[["channel", "chosen"]])
    order = false_labels(0, raw, np.arange(len(session.y)), session.half)
    false = session.honestly(method, half, order)
    assert true["auc"].min() > 0.85 and abs(false["auc"].mean() - 0.5) < 0.12


def test_under_the_leak_false_labels_are_far_above_chance():
    tables = population("lan2010")
    leaky, honest = (tables[f"{name}_control"].query("chosen") for name in ("curves", "honest"))
    assert leaky["accuracy"].mean() > 0.24 and honest["accuracy"].mean() == pytest.approx(
        1 / 6, abs=0.02
    )
