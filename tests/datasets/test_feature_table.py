import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from bcikit.datasets import read_feature_table
from bcikit.datasets._text import _lines, _reader

CLEAN = "C3 µV,C4,class\n1.5,-2.25,left\n0.125,3e-3,côté\n-7,1234.5,left\n2,0.5,côté\n"
EXPECTED = pd.read_csv(io.StringIO(CLEAN))


@pytest.fixture
def read(tmp_path):
    def read(content, name="table.csv", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_feature_table(tmp_path / name, **options)

    return read


def assert_clean(X, y):
    pd.testing.assert_frame_equal(X, EXPECTED.drop(columns="class"))
    assert y.tolist() == EXPECTED["class"].tolist()


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), ("|", ".")]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([[], ["My export"], ["# a, comment", ""], ["Rate{0}256{0}"], ["sep={0}"]]),
    st.sampled_from(["{}", " {} ", '"{}"']),
    st.sampled_from([None, "", "{0}{0}", "# pause"]),
    st.booleans(),
)
def test_any_way_of_saving_gives_the_clean_result(
    read, encoding, marks, line_end, top, cell, filler, trailing
):
    delimiter, decimal = marks
    lines = [
        delimiter.join(cell.format(part.replace(".", decimal)) for part in line.split(","))
        + delimiter * trailing
        for line in CLEAN.splitlines()
    ]
    if filler is not None:
        lines.insert(3, filler.format(delimiter))
    text = line_end.join([line.format(delimiter) for line in top] + lines)
    assert_clean(*read(text.encode(encoding), label=" CLASS"))


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("1234.5", '"1,234.5"'),
        CLEAN.replace("-", "−").replace("e−", "e-"),
        CLEAN.replace("C3 µV", '"C3\nµV"'),
        CLEAN.replace("-2.25", '"-2,25"').replace("1234.5", '"1234,5"').replace(",0.5", ',"0,5"'),
        CLEAN.replace("class\n", "class\n-,-,-\n"),
        "# " + CLEAN,
        EXPECTED.to_csv(),
    ],
)
def test_other_spellings(read, text):
    assert_clean(*read(text))


def test_a_workbook_with_a_title_and_a_cover_sheet(tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as writer:
        pd.DataFrame({"About": ["notes"]}).to_excel(writer, sheet_name="cover")
        EXPECTED.to_excel(writer, sheet_name="data", index=False, startrow=2, startcol=1)
        writer.sheets["data"]["A1"] = "Title"
    assert_clean(*read_feature_table(tmp_path / "book.xlsx"))


@pytest.mark.parametrize("label", [None, -1, 2])
def test_blank_separated_without_a_header(read, label):
    X, y = read("  1.5   2 1\n 3 4\t2\n5 6 1\n7 8 2\n", "t.txt", label=label)
    assert X.to_numpy().tolist() == [[1.5, 2], [3, 4], [5, 6], [7, 8]] and y.tolist() == [
        1,
        2,
        1,
        2,
    ]


@pytest.mark.parametrize("head", ["0,1,2,kind", "8,10,12,class"])
def test_a_header_of_numbers(read, head):
    X, y = read(f"{head}\n" + "1.5,2,3,a\n4,5,6,b\n" * 3)
    assert list(X) == head.split(",")[:3] and len(y) == 6


@pytest.mark.parametrize("labels", [["01", "1"], ["NA", "None"], ["TRUE", "FALSE"]])
def test_labels_are_not_retyped(read, labels):
    assert read("a,label\n1.5,{}\n2.5,{}\n".format(*labels))[1].tolist() == labels


def test_whatever_is_merged_kept_or_left_out_is_reported(read, capsys):
    X, y = read("Title\na,a,who,label\n1,2,x,Left\n3,4,y,left \n5,6,z,left\n7,8,z,right\n9,1")
    assert y.tolist() == ["left"] * 3 + ["right"] and list(X) == ["a", "a #2", "who"]
    report = capsys.readouterr().out
    assert all(word in report for word in ("'Title'", "only in case", "last line, 7", "['who']"))


def test_an_accent_typed_in_two_ways_is_one_class(read):
    _, y = read("a,label\n1,ferm\u00e9\n2,ferme\u0301\n3,ouvert\n")
    assert y.tolist() == ["fermé", "fermé", "ouvert"]


def test_text_far_down_is_found_across_batches(read, monkeypatch):
    monkeypatch.setattr(_reader, "_BATCH_CELLS", 300)
    _, y = read("a,label\n" + "1.5,1\n" * 900 + "2.5,rest\n")
    assert np.unique(y).tolist() == ["1", "rest"]


@pytest.mark.parametrize(
    "content, message",
    [
        (CLEAN.replace("0.125", "0.1x"), r"line 3: column 'C3 µV' holds '0.1x'"),
        (CLEAN.replace("1.5", "oops"), r"line 2: column 'C3 µV' holds 'oops'"),
        (CLEAN.replace("3e-3", ""), r"line 3: column 'C4' is empty"),
        (CLEAN.replace("3e-3,côté", "3e-3,"), r"line 3: the label"),
        (CLEAN.replace("-7,", "-7,8,"), r"line 4 has 4 fields"),
        (CLEAN.replace("-7,", ""), r"line 4 is too short"),
        (CLEAN.replace("-7", '"-7'), r"line 4 opens a quotation"),
        (CLEAN + CLEAN, r"line 6: column"),
        ("a\tlabel\n1,234\tx\n2,500\ty\n", r"line 2: is the comma in '1,234'"),
        ("a,label\n1.5,левая\n2.5,правая\n".encode("cp1251"), r"line 2 .* encoding="),
        ("1,oops,3,4,1\n" + "1,2,3,4,2\n" * 5, r"line 1 has numbers.*header="),
        ("a,b\n1.5,2\n3,4\n", r"Pass label="),
        ("a,label\n", r"no data"),
        ("", r"no data"),
        (bytes(range(256)), r"binary"),
        (b"PK\x03\x04 cut off", r"workbook"),
    ],
)
def test_doubt_names_the_cause_and_the_line(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_options_settle_doubt(read):
    assert read("a\tlabel\n1,234\tx\n2,500\ty\n", decimal=",")[0]["a"].tolist() == [1.234, 2.5]
    assert read("a,label\n1,левая\n2,x\n".encode("cp1251"), encoding="cp1251")[1][0] == "левая"


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as stream:
        stream.truncate(_lines.MAX_BYTES + 1)
    with pytest.raises(ValueError, match="limit"):
        read_feature_table(tmp_path / "huge.csv")


@pytest.mark.parametrize("first", ["NA,NA,left", ",,left", "x,y,left"])
def test_a_damaged_first_row_is_no_header_and_no_title(read, first):
    with pytest.raises(ValueError, match="line 2: column 'a'"):
        read(f"a,b,label\n{first}\n" + "1.5,2,left\n3,4,right\n" * 3)


def test_rs_row_names_do_not_shift_the_columns(read):
    X, y = read('"a" "b" "class"\n"1" 1.5 2.5 0\n"2" 3.5 4.5 1\n"3" 5.5 6.5 0\n')
    assert X.to_dict("list") == {"a": [1.5, 3.5, 5.5], "b": [2.5, 4.5, 6.5]} and y.tolist() == [
        0,
        1,
        0,
    ]


def test_a_label_may_start_like_a_comment(read):
    assert (
        read("label,a\n#1,1.5\nrest,2.5\n# a remark\n#1,3\nrest,4\n")[1].tolist()
        == ["#1", "rest"] * 2
    )


def test_measurements_are_not_taken_for_classes(tmp_path):
    np.savetxt(tmp_path / "a.csv", np.random.default_rng(0).random((40, 5)), delimiter=",")
    with pytest.raises(ValueError, match="no column has a few values"):
        read_feature_table(tmp_path / "a.csv")
    with pytest.warns(UserWarning, match="measurements, not classes"):
        read_feature_table(tmp_path / "a.csv", label=-1)


def test_likely_labels_are_offered_first_and_empty_columns_left_out(tmp_path):
    table = pd.DataFrame(np.random.default_rng(0).integers(3, size=(40, 15))).add_prefix("band")
    table.assign(ratedlabel=np.arange(40) % 2, notes=np.nan).to_csv(tmp_path / "a.csv", index=False)
    with pytest.raises(ValueError, match=r"Candidates: ratedlabel, band0, .* and 4 more"):
        read_feature_table(tmp_path / "a.csv")
    assert read_feature_table(tmp_path / "a.csv", "ratedlabel")[0].shape == (40, 15)
