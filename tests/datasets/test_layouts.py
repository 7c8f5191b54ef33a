"""One known recording in many layouts. Each is read rightly or is questioned, and never misread."""

import warnings

import mne
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import savemat

from bcikit.datasets import epochs_from_array, read_feature_table, read_recording

N, NAMES = 1536, ["C3", "Cz", "C4", "Pz"]
n = np.arange(N)
EEG = (15 * np.random.default_rng(0).standard_normal((N, 4))).round(3)
AT = [200, 500, 800, 1100]
CLOCKS = {
    "seconds": lambda t: t,
    "milliseconds": lambda t: 1000 * t,
    "unix": lambda t: (1.7e9 + t).round(3),
    "unix in ms": lambda t: (1.7e12 + 1000 * t).round(),
    "pieces": lambda t: t + 10 * (n // 128),
    "short pieces": lambda t: t + 3 * (n // 32),
    "hiccups": lambda t: t + n // 15 * t[1] / 6,
    "jitter": lambda t: 9 + t + np.random.default_rng(0).uniform(0, t[1] / 4, N),
    "16 bits": lambda t: (64_000 + 1000 * t[n // 4 * 4]).round() % 2**16,
    "none": None,
}
EXTRAS = {
    "counter": n % 256,
    "battery": np.full(N, 66.7),
    "valid": 1 * (n % 500 != 7),
    "accel x": np.random.default_rng(1).normal(0, 0.01, N).round(4),
}
layouts = st.fixed_dictionaries(
    {
        "rate": st.sampled_from([128, 160, 250, 256, 500]),
        "clock": st.sampled_from(list(CLOCKS)),
        "codes": st.sampled_from([(1, 2), (769, 770), (0.5, 7.5)]),
        "extras": st.sets(st.sampled_from(list(EXTRAS))).map(sorted),
        "loose": st.booleans(),
        "saved": st.sampled_from(["csv", "semicolons", "no header", "clock named", "npy", "mat"]),
    }
)


def save(folder, rate, clock, codes, extras, loose, saved):
    eeg = EEG * [200 if loose else 1, 200 if loose else 1, 1, 1]
    marker = np.zeros(N)
    marker[AT] = codes * 2
    columns = {"time": CLOCKS[clock](n / rate)} if CLOCKS[clock] else {}
    table = pd.DataFrame(columns | dict(zip(NAMES, eeg.T)) | {k: EXTRAS[k] for k in extras})
    table, path = table.assign(marker=marker), folder / f"a.{saved if len(saved) == 3 else 'txt'}"
    if saved == "npy":
        np.save(path, table.to_numpy().T)
    elif saved == "mat":
        savemat(path, {"eeg": eeg, "labels": NAMES, "marker": marker} | columns)
    else:
        header = {"no header": False, "clock named": ["time", *[""] * (table.shape[1] - 1)]}
        header = header.get(saved, True) if columns or saved != "clock named" else False
        how = {"sep": ";", "decimal": ","} if saved == "semicolons" else {}
        table.to_csv(path, index=False, header=header, **how)
    return path, eeg


@settings(max_examples=250)
@given(layouts)
def test_a_recording_is_read_rightly_or_questioned(tmp_path_factory, layout):
    path, eeg = save(tmp_path_factory.mktemp("layout"), **layout)
    options = {"unit": "uV"} | ({"sfreq": layout["rate"]} if layout["clock"] == "none" else {})
    try:
        with warnings.catch_warnings(action="error", category=UserWarning):
            raw = read_recording(path, verbose=False, **options)
    except (ValueError, UserWarning) as question:
        assert any(word in str(question) for word in ("=", "leave them out", "may have been lost"))
        # With names and an even clock, there is nothing to ask.
        assert layout["saved"] != "csv" or layout["clock"] != "seconds" or layout["extras"]
        return
    assert raw.info["sfreq"] == pytest.approx(layout["rate"], rel=0.003)
    np.testing.assert_allclose(raw.get_data(), 1e-6 * eeg.T, atol=1e-11)
    events = raw.annotations[raw.annotations.description != "BAD_gap"]
    assert list(map(float, events.description)) == list(layout["codes"] * 2)
    np.testing.assert_allclose(events.onset * raw.info["sfreq"], AT, atol=0.1)


@pytest.mark.parametrize(
    "columns, doubt",
    [
        ({"blink_freq": np.repeat([12, 7.5, 15], N // 3)}, "markers='blink_freq'"),
        ({"Ch 5": n + np.sin(n)}, "keep rising"),
        ({"Ch 5": EEG[::-1, 0] + 400 * (n % 50 == 0)}, "heartbeat"),
        ({"Ch 5": 50.0 * (n % 300 == 0)}, r"like a marker.*channels=\['C3', 'Cz', 'C4', 'Pz'\]"),
        ({"b1": EEG[::-1, 0]}, "only their size"),
        ({"Trigger": EEG[::-1, 0] / 100}, "no codes"),
        ({"event": n * (n % 100 == 0)}, "occurs twice"),
        ({"thermistor": np.where(n % 25, np.nan, 30.5 + n // 100)}, "nothing names it"),
        ({"marker": 1 * (n % 99 == 0), "level": 4 - n // 400}, r"markers=\['marker'\]"),
    ],
)
def test_a_doubt_is_a_warning_even_when_nothing_is_printed(tmp_path, columns, doubt):
    table = pd.DataFrame(EEG, columns=NAMES).assign(**columns)
    pd.concat([table] * (1 + 2 * (doubt == "heartbeat"))).to_csv(tmp_path / "a.csv", index=False)
    with pytest.warns(UserWarning, match=doubt):
        read_recording(tmp_path / "a.csv", sfreq=100, verbose=False)


@pytest.mark.parametrize("unit", ["mV", "nV"])
def test_a_unit_that_gives_no_eeg_is_doubted(tmp_path, unit):
    pd.DataFrame(EEG, columns=[f"{name} ({unit})" for name in NAMES]).to_csv(tmp_path / "a.csv")
    with pytest.warns(UserWarning, match="Check unit="):
        read_recording(tmp_path / "a.csv", sfreq=100)


def test_a_stated_rate_is_held_to_a_clock_that_has_bursts_and_a_pause(tmp_path):
    table = pd.DataFrame(EEG, columns=NAMES).assign(time=n // 8 / 16 + 5 * (n > 800), fs=256)
    table.to_csv(tmp_path / "a.csv", index=False)
    with pytest.warns(UserWarning, match="averages 12[89] Hz"):
        read_recording(tmp_path / "a.csv")


def test_another_sensors_rows_are_no_samples(tmp_path):
    motion = pd.DataFrame({"time": n[::5] / 256 + 0.001, "acc_1": EXTRAS["accel x"][::5]})
    table = pd.concat([pd.DataFrame(EEG, columns=NAMES).assign(time=n / 256), motion])
    table.sort_values("time").to_csv(tmp_path / "a.csv", index=False)
    with pytest.warns(UserWarning, match="308 rows without EEG"):
        raw = read_recording(tmp_path / "a.csv")
    np.testing.assert_allclose(raw.get_data(), 1e-6 * EEG.T, atol=1e-11)
    assert raw.info["sfreq"] == 256 and not len(raw.annotations)


def test_a_format_is_known_by_its_content(tmp_path):
    raw = mne.io.RawArray(1e-6 * EEG.T, mne.create_info(NAMES, 256, "eeg"), verbose=False)
    raw.export(tmp_path / "a.edf")
    raw.save(tmp_path / "a_raw.fif")
    savemat(tmp_path / "a.mat", {"X": EEG, "fs": 256})
    head = (
        "HeaderLen=   400 SourceCh= 4 StatevectorLen= 1\r\n[ State Vector Definition ]\r\n"
        "StimulusCode 8 0 0 0\r\n[ Parameter Definition ]\r\nSource int SamplingRate= 256 1 1 1\r\n"
        "Filtering floatlist SourceChGain= 4 0.01 0.01 0.01muV 0.01 1 0 1\r\n"
    )
    frames = np.column_stack([(100 * EEG).round().astype("<i2").view("u1"), np.zeros(N, "u1")])
    (tmp_path / "a.dat").write_bytes(head.ljust(400).encode() + frames.tobytes())
    for path in list(tmp_path.iterdir()):
        found = read_recording(path.rename(tmp_path / "b.txt"))
        np.testing.assert_allclose(found.get_data("eeg"), 1e-6 * EEG.T, atol=1e-8)
        assert found.info["sfreq"] == 256


def test_a_speller_saved_by_bci2000_and_a_short_trial_saved_by_fieldtrip(tmp_path):
    code = np.where(n % 40 < 20, n // 40 % 12 + 1, 0)
    states = {"StimulusCode": code, "StimulusType": 1 * (code == 3)}
    rate = {"parameters": {"SamplingRate": {"Value": "240", "NumericValue": 240}}}
    savemat(tmp_path / "a.mat", {"signal": EEG, "states": states} | rate)
    raw = read_recording(tmp_path / "a.mat")
    assert raw.info["sfreq"] == 240 and raw.annotations.count() == {"nontarget": 35, "target": 4}

    trials = np.empty(2, dtype=object)
    trials[:] = [EEG.reshape(-1, 64)[:40].T] * 2
    names = np.array([f"E{i}" for i in range(64)], dtype=object)
    savemat(tmp_path / "b.mat", {"data": {"trial": trials, "label": names, "fsample": 100}})
    with pytest.raises(ValueError, match="read_epochs_fieldtrip"):
        read_recording(tmp_path / "b.mat")
    raw = read_recording(tmp_path / "b.mat", variable="data.trial[0]")
    assert raw.get_data().shape == (64, 40) and not len(raw.annotations)


def test_tables_of_features_in_arrays_and_beside_constant_text(tmp_path):
    y = np.arange(40) % 2
    savemat(tmp_path / "a.mat", {"X": EEG[:40], "y": y[:, None]})
    np.save(tmp_path / "a.npy", np.column_stack([EEG[:40], y]))
    for name in ("a.mat", "a.npy"):
        X, labels = read_feature_table(tmp_path / name)
        assert np.array_equal(X, EEG[:40]) and np.array_equal(labels, y)
    np.save(tmp_path / "a.npy", EEG[:40])
    with pytest.warns(UserWarning, match="no labels"):
        assert read_feature_table(tmp_path / "a.npy")[0].shape == (40, 4)
    pd.DataFrame({"hand": "r", "who": y, "f": EEG[:40, 0]}).to_csv(tmp_path / "a.csv", index=False)
    with pytest.raises(ValueError, match="Candidates: who"):
        read_feature_table(tmp_path / "a.csv")


@given(
    st.permutations(range(3)),
    st.sampled_from([(12, 4, 128), (4, 4, 384), (24, 16, 16)]),
    st.booleans(),
)
def test_the_axes_of_trials_are_found_or_asked_for(order, shape, named):
    X, y = EEG.reshape(shape), np.arange(shape[0])[:, None] % 2
    options = {"ch_names": [f"E{i}" for i in range(shape[1])] if named else None}
    try:
        epochs = epochs_from_array(X.transpose(order), y, 128, **options)
    except ValueError as question:
        axes = tuple(("trials", "channels", "samples")[axis] for axis in order)
        assert f"axes={axes}" in str(question) and shape != (12, 4, 128)
        epochs = epochs_from_array(X.transpose(order), y, 128, axes=axes, **options)
    np.testing.assert_allclose(epochs.get_data(), 1e-6 * X)
    assert np.array_equal(epochs.events[:, 2], y.ravel() + 1)


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"X": EEG}, "three axes"),
        ({"y": [0, 1]}, "do not fit"),
        ({"runs": [0, 1]}, "runs has 2"),
        ({"axes": "abc"}, "axes must"),
        ({"X": EEG.reshape(12, 4, 128).round()}, "Pass unit="),
    ],
)
def test_trials_that_cannot_be_used_name_the_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        epochs_from_array(**{"X": EEG.reshape(12, 4, 128), "y": n[:12] % 2, "sfreq": 128} | options)
