import numpy as np
import pytest

from bcikit.datasets import simulate_rsvp
from bcikit.papers import lan2010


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


def test_trials_need_the_letters():
    raw, _ = simulate_rsvp(2, n_sequences=4, channels=8, random_state=0)
    assert np.bincount(lan2010.trials(raw)[2]).tolist() == [30, 30]
    raw.annotations.extras = None
    with pytest.raises(ValueError, match="extras"):
        lan2010.trials(raw)
