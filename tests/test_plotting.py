import mne
import pandas as pd
import pytest

from bcikit import plotting

TABLE = pd.DataFrame({"n_features": [1, 1, 2], "error": [0.2, 0.4, 0.1], "data": "simulated"})


def test_curves_show_the_mean_the_chance_level_and_the_data():
    ax = plotting.plot_curves(TABLE, "n_features", "error", title="LDA", chance=0.5)
    assert ax.lines[0].get_ydata() == pytest.approx([0.3, 0.1])
    assert ax.lines[-1].get_ydata() == [0.5, 0.5] and ax.get_title() == "LDA (simulated)"


def test_scalp_values_land_by_name():
    info = mne.create_info(["C3", "Fz", "C4", "Pz"], 100, "eeg")
    values = {"C4": 1.0, "Pz": 0.0, "C3": -1.0, "Fz": 0.0}
    with pytest.raises(ValueError, match="set_montage"):
        plotting.plot_scalp(values, info)
    image = plotting.plot_scalp(values, info.set_montage("spherical_1005")).images[0].get_array()
    assert image[32, 12] < -0.5 and image[32, 52] > 0.5


def test_people_are_the_dots_and_rows_are_sorted():
    scores = {"subject": list("aabcabc"), "method": list("xxxxyyy"), "auc": [0, 2, 2, 3, 4, 5, 9]}
    ax = plotting.plot_people(pd.DataFrame(scores), "auc", "method", mark="c")
    assert [label.get_text() for label in ax.get_yticklabels()] == ["y", "x"]
    *_, y, x, marked = (dots.get_offsets()[:, 0].tolist() for dots in ax.collections)
    assert (y, x, marked) == ([4, 5, 9], [1, 2, 3], [9, 3])
    assert ax.lines[2].get_xdata() == pytest.approx([2 - 2.484, 2 + 2.484], abs=1e-3)
