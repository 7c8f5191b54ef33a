"""Every refusal of the readers says what to do next, and doing that gives the right data.

A case makes a faulty file, names the words of the advice, and then follows them. The last test
fails if a ``raise`` in the readers has no case.
"""

import ast
import gzip
import textwrap
import traceback
from functools import cache
from pathlib import Path
from unittest import mock

import mne
import numpy as np
import pandas as pd
import pymatreader
import pytest
from scipy.io import savemat
from xdf_files import START, stream

from bcikit import datasets
from bcikit.datasets import read_feature_table, read_recording
from bcikit.datasets._text import _lines

N = 600
n, NAMES = np.arange(N), ["C3", "Cz", "C4"]
EEG = (20 * np.random.default_rng(0).standard_normal((N, 3))).round(3)
CUES = np.where(n % 150 == 75, 1 + n // 150 % 2, 0)
TABLE = pd.DataFrame({"time": n / 250, **dict(zip(NAMES, EEG.T)), "marker": CUES})
FEATURES = TABLE[NAMES].assign(label=np.array(["left", "right"])[n % 2])
CASES = {}


def csv(table=TABLE, **options):
    return table.to_csv(index=False, lineterminator="\n", **options)


def with_line(number, line, table=TABLE):
    lines = csv(table).splitlines()
    lines[number - 1] = line.format(lines[number - 1])
    return "\n".join(lines)


def raw_of(volts=1e-6, sfreq=250):
    raw = mne.io.RawArray(volts * EEG.T, mne.create_info(NAMES, sfreq, "eeg"), verbose=False)
    return raw.set_annotations(mne.Annotations(n[CUES > 0] / sfreq, 0, list("1212")))


def xdf(*streams, rate=250, eeg=EEG, **options):
    amp = stream(2, "amp", "EEG", rate, 50 + n / 250, eeg, **options)
    return (
        START
        + stream(1, "cues", "Markers", 0, 50 + n[CUES > 0] / 250, "1212")
        + amp
        + b"".join(streams)
    )


def write(name, content):
    """Save text, bytes, a Raw, a table or named arrays, and return the name."""
    if isinstance(content, str | bytes):
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    elif isinstance(content, mne.io.BaseRaw):
        save = content.save if name.endswith("fif") else content.export
        save(name, overwrite=True, verbose="error")
    elif isinstance(content, pd.DataFrame):
        content.to_excel(name, sheet_name="eeg", index=False)
    else:
        savemat(name, content) if name.endswith("mat") else np.savez(name, **content)
    return name


def right(result):
    if isinstance(result, tuple):
        np.testing.assert_allclose(result[0], EEG)
        assert len(set(result[1][::2])) == len(set(result[1][1::2])) == 1 != len(set(result[1]))
    else:
        np.testing.assert_allclose(result.get_data()[:3, :N], 1e-6 * EEG.T, atol=1e-8)
        assert result.info["sfreq"] == 250


def case(function):
    CASES[function.__name__] = function


def simple(
    title, name, content, advice, *, wrong=None, passing=None, saving=None, read=read_recording
):
    """The advice is followed by ``passing`` arguments that it names, or by ``saving`` a file."""

    def run(refused):
        message = refused(advice, read, write(name, content), **wrong or {})
        assert all(f"{key}=" in message for key in passing or {})
        right(read(write(*saving) if saving else name, **passing or {}))

    CASES[title] = run


def features(*arguments, **options):
    simple(*arguments, **options, read=read_feature_table)


GOOD, GOOD_FEATURES, ARRAYS = ("a.csv", csv()), ("a.csv", csv(FEATURES)), {"X": EEG, "fs": 250}
ARFF = "@relation r\n" + "".join(f"@attribute {name} real\n" for name in TABLE)
ROWS = csv(header=False)

# Damaged text: mend it, or export it again.
for title, name, content, advice in [
    ("binary", "a.csv", bytes(range(256)), "Do not edit it.* CSV"),
    (
        "binary after a header",
        "a.dat",
        b"Title line\n" * 999 + bytes(range(1, 256)) * 9,
        "Do not edit",
    ),
    ("old Excel", "a.xls", b"\xd0\xcf\x11\xe0", "Save it as xlsx or CSV"),
    ("cut workbook", "a.xlsx", b"PK\x03\x04", "Save the table as CSV"),
    ("empty", "a.csv", "# nothing\n", "Export it again"),
    ("only a header", "a.csv", "time,C3\n", "Export it again"),
    ("sparse ARFF", "a.arff", ARFF + "@data\n{0 1.5}\n", "as CSV"),
    ("open quotation", "a.csv", with_line(9, '"{}'), "line 9 .* Close it"),
    (
        "stray quotations",
        "a.csv",
        csv(TABLE.assign(a="", b="")).replace("1,,", '1,5","x'),
        "Mend them",
    ),
    ("short line", "a.csv", with_line(9, "1,2"), "line 9 .* Mend or delete"),
    ("long line", "a.csv", with_line(9, "{},5"), "line 9 .* Mend or delete"),
    ("mistyped", "a.csv", with_line(9, "0.028,x,1,1,0"), "line 9.* Mend the file"),
    ("slow rows", "a.csv", csv(TABLE.assign(time=1.6e9 + n)), "export every sample"),
    ("few samples", "a.csv", csv(TABLE[:3]), "one row a sample"),
    ("unknown type", "a.what", b"\1\2" * 300, "export it .* CSV"),
]:
    simple(title, name, content, advice, saving=GOOD)
simple("cut ARFF", "a.arff", ARFF, "whole copy", saving=("a.arff", f"{ARFF}@data\n{ROWS}"))

# Doubtful text: pass the argument that is named.
BURSTS = (1.6e12 + n // 16 * 16 / 0.231).astype(int)
for title, content, wrong, passing in [
    ("hiccups", csv(TABLE.assign(time=n / 250 + n // 15 * 0.0007)), {}, {"sfreq": 250}),
    ("no rate", csv(TABLE.drop(columns="time")), {}, {"sfreq": 250}),
    ("two rates", "# sampling rate 128\n" + csv(), {}, {"sfreq": 250}),
    ("bursts", csv(TABLE.assign(time=BURSTS)), {}, {"sfreq": 250}),
    ("stuck clock", csv(TABLE.assign(time=1.6e9 + 2 * (n // 250))), {}, {"sfreq": 250}),
    ("backwards", csv(TABLE.assign(time=-n / 250)), {}, {"sfreq": 250, "clock": []}),
    ("no unit", csv(TABLE.assign(**TABLE[NAMES] / 1e3)), {}, {"unit": "mV"}),
    ("no EEG", csv().replace("C", "aux ").replace("z", "2"), {}, {"channels": [1, 2, 3]}),
    ("wrong encoding", csv().encode("utf-16"), {"encoding": "utf-8"}, {"encoding": "utf-16"}),
    ("Cyrillic", csv().replace("marker", "метка").encode("cp1251"), {}, {"encoding": "cp1251"}),
    ("long delimiter", csv(), {"delimiter": "comma"}, {"delimiter": ","}),
    ("few names", csv(), {"rename": ["C3"]}, {"rename": NAMES}),
]:
    simple(title, "a.csv", content, "=", wrong=wrong, passing=passing)
simple("no sheet", "a.xlsx", TABLE, "'eeg'", wrong={"sheet": "data"}, passing={"sheet": "eeg"})
simple("no variables", *GOOD, "Leave variable= out", wrong={"variable": "X"})

# Tables of features.
NUMBERED = FEATURES.assign(label=n % 2)
features("no classes", "a.csv", csv(FEATURES[NAMES]), "Add one", saving=GOOD_FEATURES)
features("which label", "a.csv", csv(NUMBERED).replace("label", "z"), ": z", passing={"label": "z"})
features(
    "no label", "a.csv", with_line(9, "1,2,3,", FEATURES), "Fill them in", saving=GOOD_FEATURES
)
features(
    "words",
    "a.csv",
    "a,label\n" + "1 uV,l\n2 uV,r\n",
    "bare numbers",
    wrong={"delimiter": ","},
    saving=GOOD_FEATURES,
)

# MNE's formats.
simple("own events", "a.fif", raw_of(), "Leave markers= out", wrong={"markers": "x"})
simple("own rate", "a.fif", raw_of(), "Leave out sfreq=", wrong={"sfreq": 100})
simple("volts", "a.fif", raw_of(1), "unit='uV'", passing={"unit": "uV"})
simple("no side file", "sub-1_eeg.fif", raw_of(), "Leave markers= out", wrong={"markers": "value"})

# MATLAB, NumPy and XDF.
PICKLED, PLAIN = {"X": np.array([{}])}, ("a.npz", {"data": EEG, "sfreq": 250, "stim": CUES})
simple("no signal", "a.mat", {"fs": 250}, "Save the EEG as one array", saving=("a.mat", ARRAYS))
simple("two signals", "a.mat", ARRAYS | {"Z": -EEG}, "'X'", passing={"variable": "X"})
simple("not a signal", "a.mat", ARRAYS, "'X'", wrong={"variable": "fs"}, passing={"variable": "X"})
simple(
    "not events",
    "a.mat",
    ARRAYS | {"di": CUES},
    r"di \(600,\)",
    wrong={"markers": "fs"},
    passing={"markers": "di"},
)
simple("pickled", "a.npz", PICKLED, r"np.savez\(.*data=.*sfreq=.*stim=", saving=PLAIN)
simple("damaged NumPy", "a.npz", b"\1\2" * 300, r"np.savez\(", saving=PLAIN)
simple("damaged MATLAB", "a.mat", b"\1\2" * 300, "save it with -v7", saving=("a.mat", ARRAYS))
simple("damaged HDF5", "a.mat", b"\x89HDF" * 200, "with -v7", saving=("a.mat", ARRAYS))
simple("damaged XDF", "a.xdf", b"\1\2" * 300, "new copy", saving=("a.xdf", xdf()))
simple("no EEG stream", "a.xdf", xdf(rate=1), "Record again", saving=("a.xdf", xdf()))
simple("XDF's clock", "a.xdf", xdf(rate=500), "=", passing={"sfreq": 250})
simple("XDF's unit", "a.xdf", xdf(eeg=EEG / 1e3, unit=""), "=", passing={"unit": "mV"})
simple("no stream", "a.xdf", xdf(), "'cues'", wrong={"markers": "x"}, passing={"markers": "cues"})
SECOND = stream(3, "other", "EEG", 250, 50 + n / 250, -EEG)
simple("two streams", "a.xdf", xdf(SECOND), "variable='amp'", passing={"variable": "amp"})


@case
def a_comma_in_doubt(refused):
    write("a.csv", "a\tlabel\n1,234\tx\n2,500\ty\n")
    refused("pass decimal=','", read_feature_table, "a.csv")
    assert read_feature_table("a.csv", decimal=",")[0]["a"].tolist() == [1.234, 2.5]


@case
def a_first_row_in_doubt(refused):
    write("a.csv", "1,x,3,4\n" + csv(NUMBERED, header=False))
    refused("Pass header=True", read_feature_table, "a.csv", label=-1)
    right(read_feature_table("a.csv", label=-1, header=True))


@case
def a_wrong_column(refused):
    write("a.csv", csv(TABLE.assign(time=np.nan).rename(columns={"time": ""})))
    message = refused("one of: ", read_recording, "a.csv", channels="C5")
    offered = message.split("one of: ")[1].split(", ")[:3]
    right(read_recording("a.csv", channels=offered, sfreq=250))
    refused("counting from 0", read_recording, "a.csv", channels=[0, 1, 2])
    right(read_recording("a.csv", channels=[1, 2, 3], sfreq=250))


@case
def files_over_the_limits(refused):
    with Path("a.csv").open("wb") as file:
        file.truncate(_lines.MAX_BYTES + 1)
    refused("export it as EDF", read_recording, "a.csv")
    right(read_recording(write("a.edf", raw_of())))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_lines, "MAX_SHEET_BYTES", 1000)
        refused("over the limit.* as CSV", read_recording, write("a.xlsx", TABLE))
        right(read_recording(write(*GOOD)))


@case
def converted_line_ends(refused):
    content = Path(write("a.edf", raw_of())).read_bytes()
    write("b.edf", content.replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    refused("fresh copy", read_recording, "b.edf")
    right(read_recording(write("b.edf", content)))


@case
def a_folder_an_archive_and_a_missing_part(refused):
    Path("session").mkdir()
    write("session/a.vhdr", raw_of())
    right(read_recording(refused("such as", read_recording, "session").split("'")[1]))
    refused("Unpack it", read_recording, write("a.csv.gz", packed := gzip.compress(csv().encode())))
    right(read_recording(write("a.csv", gzip.decompress(packed))))
    Path("session/a.eeg").rename("a.eeg")
    refused(r"a\.eeg.* same folder", read_recording, "session/a.vhdr")
    Path("a.eeg").rename("session/a.eeg")
    right(read_recording("session/a.vhdr"))


@case
def trials_that_are_already_cut(refused):
    trials = EEG.reshape(4, 150, 3)
    mne.EpochsArray(trials.swapaxes(1, 2), raw_of().info).save("a-epo.fif")
    refused(r"mne\.read_epochs\(path\)", read_recording, "a-epo.fif")
    assert len(mne.read_epochs("a-epo.fif")) == 4
    refused(r"pymatreader\.read_mat\(path\)", read_recording, write("a.mat", {"x": trials}))
    np.testing.assert_array_equal(pymatreader.read_mat("a.mat")["x"], trials)


@case
def text_that_mne_cannot_read_either(refused):
    refused("Pass sfreq=", read_recording, write("a.txt", csv(TABLE[NAMES])))
    right(read_recording("a.txt", sfreq=250))


@case
def wrong_lists_of_files(refused):
    Path("session").mkdir()
    path = Path(write("session/a.csv", csv())).absolute()
    refused("whole path", read_recording, "a.csv")
    refused("at least one path", read_recording, [])
    refused("List it once", read_recording, [path, path])
    right(read_recording([path]))


@case
def runs_that_differ(refused):
    files = [write(*GOOD), write("b.csv", csv(TABLE.assign(time=n / 248)))]
    refused("Pass sfreq=", read_recording, files)
    right(read_recording(files, sfreq=250))
    write("b.csv", csv(TABLE.assign(Pz=-EEG[:, 0])))
    message = refused("Pass channels=", read_recording, files)
    right(read_recording(files, channels=ast.literal_eval(message.split("=")[1].split(", or")[0])))


@case
def a_flag_beside_the_markers(refused):
    table = TABLE.assign(valid=1 * (n % 200 != 9)).set_axis(range(6), axis=1)
    message = refused("Pass markers='4'", read_recording, write("a.csv", csv(table)))
    right(raw := read_recording("a.csv", markers=message.split("'")[-4]))
    assert raw.annotations.count() == {"1": 2, "2": 2}


@case
def arrays_beyond_the_limits(refused):
    with open("a.npy", "wb") as file:
        file.truncate(4_000_000_000)  # a sparse file, which takes no room
    refused("4.0 GB, and does not fit", read_recording, "a.npy")
    deep = ARRAYS
    for _ in range(40):
        deep = {"inner": deep}
    refused("on their own", read_recording, write("a.mat", deep))
    for name, content, step in [
        ("a.mat", ARRAYS, "_matlab.loadmat"),
        (*GOOD, "_own._read.read_table"),
    ]:
        with mock.patch(f"bcikit.datasets.{step}", side_effect=MemoryError):
            refused("does not fit", read_recording, write(name, content))
        right(read_recording(name))


features(
    "two matrices",
    "a.mat",
    {"X": EEG, "Z": EEG, "y": n % 2},
    "variable='X'",
    passing={"variable": "X"},
)


@case
def options_that_do_not_fit(refused):
    refused("Leave variable= out", read_feature_table, write("a.csv", csv(FEATURES)), variable="X")
    right(read_feature_table("a.csv"))
    refused("each of the 1 files", read_recording, write(*GOOD), labels=["a", "b"])
    right(read_recording(GOOD[0], labels=["a"]))


@case
def one_row_for_each_channel_and_sample(refused):
    long = TABLE.melt(["time", "marker"], var_name="sensor", value_name="reading")
    message = refused("pivot", read_recording, write("a.csv", csv(long)))
    exec(textwrap.dedent(message.split("\n", 1)[1]), {"pd": pd})
    right(raw := read_recording("wide.csv", channels=NAMES))
    assert raw.annotations.count() == {"1": 2, "2": 2}


@cache
def follow(title):
    """Run a case, and return the places in the source that refused."""
    places = set()

    def refused(advice, read, *arguments, **options):
        with pytest.raises((ValueError, FileNotFoundError), match=advice) as caught:
            read(*arguments, **options)
        error = caught.value
        while error:
            frames = traceback.extract_tb(error.__traceback__)
            places.update((Path(frame.filename).name, frame.lineno) for frame in frames)
            error = error.__context__
        return str(caught.value)

    CASES[title](refused)
    return places


@pytest.mark.parametrize("title", CASES)
def test_the_advice_works(title, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert follow(title)


def test_no_refusal_is_left_out(tmp_path_factory, monkeypatch):
    reached, top = set(), Path(datasets.__file__).parent
    for title in CASES:
        monkeypatch.chdir(tmp_path_factory.mktemp("advice"))
        reached |= follow(title)
    raises = {
        (path.name, node.lineno)
        for path in [*top.glob("_own/*.py"), *top.glob("_text/*.py")]
        if path.name not in ("_folder.py", "_trials.py")  # these read no single file
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Raise) and node.exc
    }
    assert len(raises) > 50
    assert sorted(raises - reached) == []
