"""``labels=`` and ``variable=``, GDF's codes, and channels that are no electrodes."""

import struct

import mne
import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat

from bcikit.datasets import read_feature_table, read_recording
from bcikit.preprocessing import checked_trials, cut_trials
from bcikit.preprocessing._held_out import trial_span


def noise(*shape, seed=0):
    return np.random.default_rng(seed).normal(0, 15, shape)


def recording(names=("C3", "Cz", "C4"), seconds=40):
    info = mne.create_info(list(names), 100, "eeg")
    return mne.io.RawArray(1e-6 * noise(len(names), 100 * seconds), info, verbose=False)


def through_edf(raw, path):
    mne.export.export_raw(path, raw, physical_range="channelwise", verbose="ERROR")
    return read_recording(path, verbose=False)


def test_each_file_gets_its_class(tmp_path):
    classes = ["left", "right"] * 10
    for i in range(20):
        pd.DataFrame(noise(150, 2, seed=i), columns=["C3", "C4"]).to_csv(tmp_path / f"{i}.csv")
    raw = read_recording(tmp_path / "*.csv", sfreq=100, labels=classes)
    X, y, groups = checked_trials(raw, None, 0, 1.5)
    assert y.tolist() == classes and list(groups) == ["block"]
    np.testing.assert_allclose(1e6 * X[11], noise(150, 2, seed=11).T)
    with pytest.raises(ValueError, match="each of the 20 files"):
        read_recording(tmp_path / "*.csv", sfreq=100, labels=["left", "right"])


@pytest.mark.parametrize("n_test", [30, 50])
def test_one_of_two_matrices_with_its_own_labels(tmp_path, n_test):
    train, test = np.arange(50) % 2, np.arange(n_test) // 15 % 2
    arrays = {"Train_X": noise(50, 4), "Train_Y": train, "Test_X": noise(n_test, 4), "Test_Y": test}
    savemat(path := tmp_path / "a.mat", arrays)
    with pytest.raises(ValueError, match="Pass variable='Train_X'"):
        read_feature_table(path)
    X, y = read_feature_table(path, "Train_Y" if n_test == 50 else None, variable="Train_X")
    np.testing.assert_array_equal(X, arrays["Train_X"])
    assert y.tolist() == train.tolist()


def write_gdf(path, signals, events):
    """Write GDF 1.25, as the Graz sets are: 100 Hz, and events of (sample, code, samples)."""
    n, names = len(signals), [b"EEG-C3", b"EEG-Cz", b"EEG-C4"]
    head = b"GDF 1.25" + b"X X".ljust(160) + b"2020010100000000"
    head += struct.pack("<q44xqIII", 256 * (n + 1), signals.shape[1] // 100, 1, 1, n)
    head += b"".join(name.ljust(16) for name in names) + b" " * 80 * n + b"uV      " * n
    head += struct.pack(f"<{2 * n}d{2 * n}q", *[-100] * n, *[100] * n, *[-1000] * n, *[1000] * n)
    head += b" " * 80 * n + struct.pack(f"<{2 * n}I", *[100] * n, *[3] * n) + bytes(32 * n)
    records = (10 * signals).astype("<i2").reshape(n, -1, 100).swapaxes(0, 1)
    samples, codes, lengths = np.transpose(events)
    table = struct.pack("<BHxI", 3, 100, len(events)) + (samples + 1).astype("<u4").tobytes()
    table += (
        codes.astype("<u2").tobytes() + bytes(2 * len(events)) + lengths.astype("<u4").tobytes()
    )
    path.write_bytes(head + records.tobytes() + table)


@pytest.mark.parametrize("stated", [500, 1])
def test_gdf_codes_for_a_new_run_and_a_rejected_trial(tmp_path, stated):
    starts = 100 + 600 * np.arange(6)
    events = [(0, 32766, 1), (1850, 32766, 1), (starts[1], 1023, stated)]
    events += [(start, 768, 500) for start in starts]
    events += [(start + 200, 769 + i % 2, 125) for i, start in enumerate(starts)]
    write_gdf(path := tmp_path / "a.gdf", noise(3, 4000), sorted(events))
    assert {"32766", "1023"} <= set(mne.io.read_raw(path, verbose=False).annotations.description)
    with pytest.warns(UserWarning, match="1023 rejects 1 trial"):
        raw = read_recording(path, verbose=False)
    with pytest.warns(UserWarning, match="Left out 1 of 6"):
        _, y, runs = cut_trials(raw, [769, 770], 0, 1)
    assert y.tolist() == ["769", "769", "770", "769", "770"] and runs.tolist() == [0, 0, 1, 1, 1]


def test_a_cue_that_is_sent_twice_is_one_trial():
    raw = recording().set_annotations(mne.Annotations([2, 2, 5, 5.01], 0, ["1", "1", "2", "2"]))
    with pytest.warns(UserWarning, match="2 markers that repeat"):
        assert cut_trials(raw, np.array([1, 2]), 0, 1)[1].tolist() == ["1", "2"]


def test_a_stated_duration_ends_the_trial_and_a_pulse_does_not():
    for duration, expected in [(2, 2), (0.1, 5), (9, 5)]:
        notes = mne.Annotations(np.arange(0, 30, 5), duration, ["a", "b"] * 3)
        assert trial_span(recording().set_annotations(notes)) == (0, expected)


def test_long_trials_on_quick_flashes_are_refused():
    raw = recording().set_annotations(mne.Annotations(np.arange(1, 31, 0.6), 0, ["1", "2"] * 25))
    with pytest.raises(ValueError, match=r'every 0.6 s.*"erp"'):
        checked_trials(raw, None, 0.5, 3.5)
    assert len(checked_trials(raw, None, 0, 0.8)[0]) == 50


def test_an_edfs_flags_are_no_eeg_and_a_shared_reference_leaves_the_names(tmp_path):
    names = ["EEG P3-Pz", "EEG T3-Pz", "EEG C4-Pz", "EEG X1-Pz", "INTERPOLATED", "Extra"]
    raw = recording(names).apply_function(lambda x: x / 100, ["EEG X1-Pz"])
    found = through_edf(raw, tmp_path / "a.edf").pick("eeg")
    assert found.ch_names == ["P3", "T7", "C4", "Extra"]
    assert all(np.isfinite(channel["loc"][:3]).all() for channel in found.info["chs"][:3])
    bipolar = ["F3-C3", "C3-P3", "F4-C4", "C4-P4"]
    assert through_edf(recording(bipolar), tmp_path / "b.edf").ch_names == bipolar


def test_bids_finds_a_bad_channel_under_a_padded_name(tmp_path):
    (tmp_path / "sub-1_channels.tsv").write_text("name\ttype\tstatus\nT9\tEEG\tbad\n")
    raw = through_edf(recording(["C3..", "T9..", "C4.."]), tmp_path / "sub-1_eeg.edf")
    assert raw.info["bads"] == ["T9"]


def test_a_speller_code_of_zero_is_no_event_and_samples_may_have_fractions(tmp_path):
    codes = np.repeat(np.tile([0, 3, 0, 7], 25), 30)
    arrays = {"x": noise(3000, 3), "fs": 240, "StimulusCode": codes}
    savemat(
        tmp_path / "a.mat", arrays | {"t": 240.4 * np.arange(1, 11), "y": np.arange(10) % 2 + 1}
    )
    raw = read_recording(tmp_path / "a.mat", markers="StimulusCode")
    assert raw.annotations.count() == {"3": 25, "7": 25}
    onsets = read_recording(tmp_path / "a.mat", markers=["t", "y"]).annotations.onset
    np.testing.assert_allclose(onsets, np.arange(1, 11), atol=0.02)


@pytest.mark.filterwarnings("error")
def test_240_hz_and_a_first_row_whose_time_of_day_is_its_own(tmp_path):
    table = pd.DataFrame(noise(750, 2), columns=["C3", "C4"])
    table.assign(time=np.arange(750) / 240).to_csv(tmp_path / "a.csv", index=False)
    assert read_recording(tmp_path / "a.csv").info["sfreq"] == 240
    clock = [f"10:00:{-(-i // 125) / 2:06.3f}" for i in range(750)]
    table.assign(clock=clock).to_csv(tmp_path / "b.txt", header=False)
    assert read_recording(tmp_path / "b.txt", sfreq=250).get_data().shape == (2, 750)
