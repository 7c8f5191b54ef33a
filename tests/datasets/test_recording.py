import mne
import numpy as np
import pandas as pd
import pytest

from bcikit.datasets import cache_dir, read_recording

N = 1024
rng, n = np.random.default_rng(0), np.arange(N)
EEG = (20 * rng.standard_normal((2, N))).round(3)
C3_C4 = {"C3": EEG[0], "C4": EEG[1]}
PULSES = np.where(np.isin(n, (256, 512)), n // 256, 0)
MOTION = rng.standard_normal(N).round(3) / 50
STAMPS = (pd.Timestamp("2020-01-01 23:59:58") + pd.to_timedelta(n / 256, "s")).round("ms")


@pytest.fixture
def read(tmp_path):
    def read(columns, top="", names=True, sep=",", **options):
        text = pd.DataFrame(columns).to_csv(index=False, header=names, sep=sep)
        (tmp_path / "export.csv").write_text(top + text, encoding="utf-8")
        return read_recording(tmp_path / "export.csv", **options)

    return read


def assert_right(raw, names=("C3", "C4"), marks=("1", "2")):
    np.testing.assert_allclose(raw.get_data(), 1e-6 * EEG, atol=1e-12)
    assert raw.info["sfreq"] == 256 and (names is None or raw.ch_names == list(names))
    assert raw.annotations.description.tolist() == list(marks)
    np.testing.assert_allclose(raw.annotations.onset, np.arange(len(marks)) + 1)


@pytest.mark.parametrize(
    "clock",
    [
        {"timestamps": (1.6e9 + n / 256).round(3)},
        {"Time": (1.6e12 + n / 0.256).astype(int)},
        {"time (ms)": n / 0.256},
        {"t": n / 256, "Sample Index": n % 256},
        {"TimeStamp": STAMPS},
        {"Timestamp": 1.6e9 + (n // 12 * 12 + 12) / 256 - 1e-5 * (n < 12), "fs": 256},
        {"Time:256Hz": n / 256, "Epoch": n // 32},
    ],
)
def test_clocks(read, clock):
    assert_right(read({**clock, **C3_C4, "Right AUX": EEG[0], "Marker": PULSES}))


def test_decorated_names_and_other_sensors(read):
    columns = {"EEG.Counter": n % 128, "EEG.C3": EEG[0] + 0, "RAW_c4": EEG[1], "CQ.C3": 4}
    columns |= {"Alpha_C3": EEG[0], "AccX": MOTION, "mystery": EEG[1], "MarkerValueInt": PULSES}
    raw = read(columns, top="title:demo, sampling rate:eeg_256;mot_64\n")
    assert_right(raw)
    assert raw.get_montage() is not None


def test_no_header_at_all(read):
    columns = [n % 256, *EEG, MOTION, MOTION + 1, 0 * n, 1.6e9 + n / 256, PULSES]
    assert_right(read(dict(enumerate(columns)), names=False, sep="\t", rename=["C3", "C4"]))


def test_stated_rate_and_channel_count(read):
    top = "%Number of channels = 2\n%Sample Rate = 256.0 Hz\n%EEG in microvolts\n"
    columns = dict(enumerate([n % 256, *EEG, EEG[0], STAMPS.strftime("%H:%M:%S.%f")]))
    assert_right(read(columns, top, names=False), None, ())


def test_events_on_rows_of_their_own(read):
    table = pd.DataFrame({"TimeStamp": STAMPS, "RAW_C3": EEG[0], "RAW_C4": EEG[1]})
    events = pd.DataFrame({"TimeStamp": STAMPS[[256, 512]], "Elements": ["a", "b"]}, [255.5, 511.5])
    assert_right(read(pd.concat([table, events]).sort_index()), marks="ab")


@pytest.mark.parametrize("labels", [("rest", "left"), (0, 1)])
def test_a_label_on_every_row(read, labels):
    raw = read({**C3_C4, "class": np.array(labels)[n // 256 % 2]}, sfreq=256)
    assert raw.annotations.description.tolist() == list(map(str, labels)) * 2
    assert raw.annotations.duration.tolist() == [1] * 4


@pytest.mark.parametrize(
    "suffix, scale, unit",
    [("", 1e-6, None), (" (mV)", 1e-3, None), ("_uV", 1, None), ("", 1e-3, "mV"), ("", 1e3, 1e-9)],
)
def test_units(read, suffix, scale, unit):
    columns = {name + suffix: values * scale for name, values in C3_C4.items()}
    assert_right(read(columns, sfreq=256, unit=unit), marks=())


def test_a_jump_in_the_clock_is_marked(read):
    assert_right(read({"time": n / 256 + 9 * (n >= 256), **C3_C4}), marks=["BAD_gap"])


def test_every_guess_can_be_overridden(read, capsys):
    columns = {"aux": EEG[0], "b": EEG[1], "C3": EEG[0], "x": PULSES, "Marker": 7, "when": n / 256}
    assert_right(read(columns, channels=["AUX", 1], markers="x", clock="when"), ["aux", "b"])
    assert "Not EEG (auxiliary): C3, Marker" in capsys.readouterr().out


@pytest.mark.parametrize(
    "columns, message",
    [
        (C3_C4, "sfreq="),
        ({"index": n, **C3_C4}, "sfreq="),
        ({"Time": (1.6e12 + n // 16 * 16 / 0.231).astype(int), **C3_C4}, r"bursts.* 23\d Hz"),
        ({"time": n / 256, "C3": EEG[0].round()}, "raw counts.*unit="),
        ({"time": n / 256, "C3": EEG[0] / 20}, "unit="),
        ({"time": n / 256, "C3": np.where(n == 5, np.nan, EEG[0])}, "line 7: column 'C3' is empty"),
        ({"time": n / 256, "AccX": MOTION}, "looks like EEG"),
    ],
)
def test_it_asks_when_it_cannot_know(read, columns, message):
    with pytest.raises(ValueError, match=message):
        read(columns)


@pytest.fixture
def recording():
    info = mne.create_info(["EEG C3-REF", "t4", "VEOG", "TRIGGER"], 256, ["eeg"] * 3 + ["stim"])
    return mne.io.RawArray(np.vstack([1e-6 * EEG, 1e-6 * EEG[0], PULSES]), info, first_samp=99)


@pytest.mark.parametrize("name", ["anything.fif", "a.edf"])
def test_formats_get_tidy_names_and_annotations(recording, tmp_path, name):
    save = recording.export if name.endswith("edf") else recording.save
    save(tmp_path / name, verbose="error")
    raw = read_recording(tmp_path / name).pick("eeg")
    assert raw.ch_names == ["C3", "T8"] and raw.annotations.description.tolist() == ["1", "2"]
    np.testing.assert_allclose(raw.annotations.onset - raw.first_time, [1, 2], atol=1e-4)
    np.testing.assert_allclose(raw.get_data(), 1e-6 * EEG, atol=1e-8)


def test_damaged_and_mistaken_files_get_their_real_cause(recording, tmp_path):
    recording.export(edf := tmp_path / "a.edf", verbose="error")
    edf.write_bytes(edf.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    with pytest.raises(ValueError, match="line ends"):
        read_recording(edf)
    mne.make_fixed_length_epochs(recording).save(tmp_path / "a-epo.fif")
    with pytest.raises(ValueError, match="read_epochs"):
        read_recording(tmp_path / "a-epo.fif")
    recording.apply_function(lambda x: 1e6 * x, "eeg").save(fif := tmp_path / "a_raw.fif")
    with pytest.raises(ValueError, match="unit="):
        read_recording(fif)
    np.testing.assert_allclose(
        read_recording(fif, unit="uV").get_data()[:2], 1e-6 * EEG, atol=1e-10
    )


@pytest.mark.parametrize(
    "name, options, channels, sfreq",
    [
        ("muse_p300/data_2017-02-04-15_45_13.csv", {}, 4, 256),
        ("openbci_gui.txt", {}, 8, 250),
        ("openbci_left_right.csv", {"sfreq": 250}, 8, 250),
        *((f"formats/A01T-mini-real.{end}", {}, 8, 250) for end in ("edf", "bdf", "vhdr", "set")),
    ],
)
def test_real_exports(name, options, channels, sfreq):
    if not (path := cache_dir() / "exports" / name).exists():
        pytest.skip("this export is not in the cache")
    raw = read_recording(path, **options)
    assert (len(raw.ch_names), raw.info["sfreq"]) == (channels, sfreq)
    assert 1e-6 < np.diff(raw.get_data()[0]).std() < 1e-3


@pytest.mark.parametrize(
    "text, sfreq",
    [("fs = 2.5e+02", 250), ("Sampling rate: 1,024 Hz", 1024), ("Sample rate (kHz): 1", 1000)],
)
def test_spellings_of_the_rate_and_a_voltage_that_is_not_the_unit(read, text, sfreq):
    raw = read(C3_C4, f"# {text}\n# Input range: 187.5 mV\n")
    assert raw.info["sfreq"] == sfreq
    np.testing.assert_allclose(raw.get_data(), 1e-6 * EEG, atol=1e-12)


def test_three_decimals_are_no_thousands(read):
    assert read(C3_C4, "# Sampling rate: 50.000 Hz\n").info["sfreq"] == 50


def test_a_quality_column_is_no_rate_and_a_contradiction_is_not_settled_by_guessing(read):
    assert_right(read({"time": n / 256, **C3_C4, "EQ.SampleRateQuality": 1.0}), marks=())
    with pytest.raises(ValueError, match="disagrees"):
        read({"time": n / 256, **C3_C4}, "# sampling rate 128\n")


def test_a_clock_that_starts_again(read):
    assert_right(read({"time": n % 256 / 256, **C3_C4}), marks=["BAD_gap"] * 3)


def test_a_counter_in_twos_and_a_gyroscope_behind_the_accelerometer(read):
    columns = [2 * n % 256, *EEG, MOTION, MOTION, MOTION, EEG[0]]
    assert_right(read(dict(enumerate(columns)), names=False, sfreq=256), None, ())


CUES = np.where(n % 128 == 64, 1 + n // 128 % 2, 0)


@pytest.mark.parametrize(
    "other",
    [
        {"Comments": np.where(CUES, "flash", "")},
        {"Comments": np.where(n == 64, "flsah", np.where(CUES, "flash", ""))},
        {"Event number": np.cumsum(CUES > 0) * (CUES > 0)},
        {"Trigger": np.roll(CUES > 0, 1).astype(int)},
        {"Remarks": np.where(n == 3, "checked", "")},
    ],
)
def test_twins_and_remarks_leave_the_classes_alone(read, other):
    raw = read({**other, **C3_C4, "Marker": CUES}, sfreq=256)
    assert raw.annotations.count() == {"1": 4, "2": 4}
    assert len(read({**other, **C3_C4, "Marker": CUES}, sfreq=256, markers=list(other)).annotations)


def test_two_columns_of_different_events_both_stay(read):
    raw = read({**C3_C4, "Stim": CUES, "Event": np.roll(CUES, 30)}, sfreq=256)
    assert raw.annotations.count() == {"Event/1": 4, "Event/2": 4, "Stim/1": 4, "Stim/2": 4}


def test_joined_codes_are_separate_events(read):
    raw = read({**C3_C4, "Event Id": np.array(["", "768:769", "769"])[CUES]}, sfreq=256)
    assert raw.annotations.count() == {"768": 4, "769": 8}


@pytest.mark.parametrize(
    "levels, counts",
    [
        (65280 + CUES, {"65281": 4, "65282": 4}),
        (np.where(CUES, CUES, -1), {"1": 4, "2": 4}),
        (np.where(CUES, 0, 255), {"0": 8}),
        (1 + (n % 256 > 160), {"1": 4, "2": 4}),  # states that last, with no level of rest
    ],
)
def test_a_triggers_resting_level_is_no_event(read, recording, tmp_path, levels, counts):
    assert read({**C3_C4, "Trigger": levels}, sfreq=256).annotations.count() == counts
    recording["TRIGGER"] = levels
    recording.save(tmp_path / "a_raw.fif")
    assert read_recording(tmp_path / "a_raw.fif").annotations.count() == counts


@pytest.mark.parametrize("period", [128, 256, 10**6])
def test_samples_lost_by_the_counter(read, period, capsys):
    columns = {"Sample Index": (n + 25 * (n >= 256)) % period, **C3_C4}
    if period < 10**6:  # as the counter wraps round
        columns["Sample Index"] = (n + 25 * (n >= 256) - 10) % period
    assert_right(read(columns, sfreq=256), marks=["BAD_gap"])
    assert "25 samples were lost" in capsys.readouterr().out
    assert_right(read(columns, sfreq=256, clock=[]), marks=[])


def test_milliseconds_that_wrap_beside_their_seconds(read):
    clocks = {"TIME_STAMP_s": n // 256, "TIME_STAMP_ms": (n % 256 / 0.256).astype(int)}
    assert_right(read({**clocks, **C3_C4}), marks=[])


def test_a_slow_clock_gets_a_note_and_a_very_slow_one_a_refusal(read, capsys):
    assert read({"time": n / 254.2, **C3_C4}).info["sfreq"] == pytest.approx(254.2)
    assert "pass sfreq=256" in capsys.readouterr().out
    for clock in (1.6e9 + 1.015 * n, STAMPS[0] + pd.to_timedelta(n / 2, "s")):
        with pytest.raises(ValueError, match="too slow"):
            read({"TimeStamp": clock, **C3_C4})


def test_nan_is_marked_and_never_reaches_a_filter(read, recording, tmp_path):
    holes = np.where((n >= 256) & (n < 276), np.nan, EEG)
    recording[:2] = 1e-6 * holes
    recording.save(tmp_path / "a_raw.fif")
    for raw in (
        read(dict(zip(C3_C4, holes), time=n / 256)),
        read_recording(tmp_path / "a_raw.fif"),
    ):
        (bad,) = [note for note in raw.annotations if note["description"] == "BAD_nan"]
        assert (bad["onset"] - raw.first_time, bad["duration"]) == pytest.approx((1, 20 / 256))
        assert np.isfinite(raw.get_data()).all()
    recording[1] = np.nan
    recording.save(tmp_path / "b_raw.fif")
    assert read_recording(tmp_path / "b_raw.fif").info["bads"] == ["T8"]


def test_a_position_is_the_place_in_the_file(read):
    columns = dict(enumerate([MOTION, n * np.nan, *EEG, MOTION]))
    raw = read(columns, names=False, sfreq=256, channels=[2, -2])
    assert_right(raw, ["column 2", "column 3"], ())
    with pytest.raises(ValueError, match="column 1 is empty"):
        read(columns, names=False, sfreq=256, channels=[1])


@pytest.mark.parametrize("name", ["LE", "Left ear", "N", "T", "State"])
def test_a_live_electrode_stays_whatever_its_name(read, name):
    columns = {"C3": EEG[0], name: EEG[1], "Right AUX": -EEG[0], "light": MOTION}
    assert_right(read(columns, sfreq=256), ["C3", name], ())


def test_channels_takes_the_names_that_the_reader_returns(read, recording, tmp_path):
    columns = {"EEG.C3": EEG[0], "RAW_C4": EEG[1], "EEG.Pz": MOTION}
    assert_right(read(columns, sfreq=256, channels=["C3", "C4"]), marks=())
    recording.save(tmp_path / "a_raw.fif")
    assert read_recording(tmp_path / "a_raw.fif", channels=["T8", "C3"]).ch_names == ["T8", "C3"]


@pytest.mark.parametrize("first", [12, 250, 500])
def test_a_nameless_marker_column_that_starts_late(tmp_path, first):
    rows = [f"{i / 256},{a},{b}" + f",{CUES[i]}" * (i >= first) for i, (a, b) in enumerate(EEG.T)]
    (tmp_path / "a.csv").write_text("\n".join(["time,C3,C4", *rows]))
    raw = read_recording(tmp_path / "a.csv")
    np.testing.assert_allclose(raw.get_data(), 1e-6 * EEG)
    np.testing.assert_allclose(raw.annotations.onset * 256, n[(CUES > 0) & (n >= first)])


@pytest.mark.parametrize("names", [True, False])
@pytest.mark.parametrize("sep, decimal", [(",", "."), (";", ","), (" ", ".")])
def test_one_row_a_channel(tmp_path, names, sep, decimal):
    table = pd.DataFrame({"time": n / 256, **C3_C4, "marker": PULSES}).T
    table.to_csv(tmp_path / "a.txt", sep=sep, decimal=decimal, header=False, index=names)
    assert_right(read_recording(tmp_path / "a.txt"), C3_C4 if names else None)


def test_a_data_file_leads_to_its_header(recording, tmp_path):
    pytest.importorskip("pybv")
    recording.pick("eeg").export(tmp_path / "a.vhdr", verbose="error")
    (tmp_path / "a.eeg").rename(tmp_path / "a.dat")
    header = (tmp_path / "a.vhdr").read_text("utf-8")
    (tmp_path / "a.vhdr").write_text(header.replace("a.eeg", "a.dat"), "utf-8")
    assert read_recording(tmp_path / "a.dat").ch_names[:2] == ["C3", "T8"]


def test_the_advice_for_eeglabs_epochs_works():
    if not (path := cache_dir() / "exports/cases/epoched.set").exists():
        pytest.skip("this export is not in the cache")
    with pytest.raises(ValueError, match="already cut") as refusal:
        read_recording(path)
    assert len(getattr(mne, str(refusal.value).split("mne.")[1].split("(")[0])(path)) == 4


def test_zero_is_a_code_where_blanks_are_the_rest(read):
    raw = read({**C3_C4, "marker": np.where(CUES, CUES - 1, np.nan)}, sfreq=256)
    assert raw.annotations.count() == {"0": 4, "1": 4}


def test_stacked_trials_with_the_same_label_stay_apart(read):
    raw = read({"time": n % 256 / 256, **C3_C4, "label": np.where(n < 768, "a", "b")})
    assert raw.annotations.count() == {"a": 3, "b": 1, "BAD_gap": 3}


def test_an_analogue_trigger_and_a_clock_that_runs_backwards(read):
    assert not len(read({**C3_C4, "Trigger": CUES + MOTION}, sfreq=256).annotations)
    with pytest.raises(ValueError, match="backwards"):
        read({"time": n[::-1] / 256, **C3_C4}, sfreq=256)
