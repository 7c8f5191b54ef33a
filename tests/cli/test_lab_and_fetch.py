import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from bcikit._resources import resource
from bcikit.cli import main
from bcikit.datasets import cache_dir
from bcikit.papers import imagery_recordings

LESSON = "04_variable_subsets.ipynb"


def serve(mirror, cache, folder):
    try:
        (mirror.folder / folder).symlink_to(cache / folder)
    except OSError:  # Windows lets only some users make links
        shutil.copytree(cache / folder, mirror.folder / folder)


def test_an_edited_notebook_is_kept_and_a_missing_one_restored(tmp_path, capsys):
    assert main(["lab", str(tmp_path), "--no-open"]) == 0
    (tmp_path / LESSON).write_text("my work")
    (tmp_path / "00_start_here.ipynb").unlink()
    assert main(["lab", str(tmp_path), "--no-open"]) == 0
    assert (tmp_path / LESSON).read_text() == "my work" and len(list(tmp_path.iterdir())) == 15
    assert capsys.readouterr().out.count("Kept your") == 1


def test_student_copies_lack_the_solutions_and_nothing_else(tmp_path):
    main(["lab", str(tmp_path), "--student", "--no-open"])
    for path in tmp_path.glob("*.ipynb"):
        copy, whole = (nbformat.read(p, 4) for p in (path, resource("notebooks") / path.name))
        nbformat.validate(copy)
        text = path.read_text(encoding="utf-8")
        assert not any(s in text for s in ("# Solution", '"correct\\n"', "solution is folded"))
        assert len(whole.cells) - len(copy.cells) == text.count('"exercise"')
        counts = [cell.execution_count for cell in copy.cells if cell.get("execution_count")]
        assert counts == list(range(1, len(counts) + 1))


def test_student_copies_hide_the_answer_to_a_prediction_and_have_what_they_link_to(tmp_path):
    main(["lab", str(tmp_path), "--student", "--no-open"])
    cells = nbformat.read(tmp_path / "00_start_here.ipynb", 4).cells
    (at,) = [i for i, cell in enumerate(cells) if "**Predict" in cell.source]
    assert not cells[at + 1].outputs and cells[at + 2].source.startswith("<details")
    for path in [*tmp_path.rglob("*.ipynb"), tmp_path / "glossary.md"]:
        for target in re.findall(r"\]\((?!http)([\w./-]+\.(?:md|ipynb))", path.read_text("utf-8")):
            assert (path.parent / target).is_file(), f"{path.name}: {target}"


@pytest.mark.parametrize("kind", [[], ["--student"], ["--nbgrader"]])
def test_a_folder_remembers_which_kind_of_copy_it_holds(tmp_path, capsys, kind):
    main(["lab", str(tmp_path), "--no-open", *kind])
    first = (tmp_path / LESSON).read_bytes()
    (tmp_path / LESSON).rename(tmp_path / "my first try.ipynb")
    main(["lab", str(tmp_path), "--no-open"])
    assert (tmp_path / LESSON).read_bytes() == first and "Kept" not in capsys.readouterr().out


def test_a_file_in_place_of_the_folder_is_an_error(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert main(["lab", str(tmp_path / "file")]) == 1 and "file" in capsys.readouterr().err


def test_fetch_offline_lists_every_missing_file(empty_cache, capsys):
    assert main(["fetch", "--check"]) == 1 and not capsys.readouterr().err
    assert main(["fetch"]) == 1 and capsys.readouterr().err.count(f"-> {empty_cache}") == 48


@pytest.mark.parametrize("subjects, more", [(["4-8"], 2), ([], 88), (["population"], 88)])
def test_fetch_takes_more_subjects(empty_cache, capsys, subjects, more):
    assert main(["fetch", "--subjects", *subjects]) == 1
    missing = capsys.readouterr().err
    assert missing.count(f"-> {empty_cache}") == 48 + 3 * more and "S089" not in missing


@pytest.mark.recordings
@pytest.mark.filterwarnings("ignore")  # subject 88 is not one of the 96
def test_fetch_gets_one_more_subject_and_only_the_missing_are_simulated(request, capsys):
    real = cache_dir()
    if not list(real.rglob("S088R12.edf")):
        pytest.skip("subject 88 is not cached")
    mirror = request.getfixturevalue("mirror")
    for folder in ("MNE-eegbci-data", "bnci2015_003", "akimpech"):
        serve(mirror, real, folder)
    assert (
        main(["fetch", "--subjects", "88"]) == main(["fetch", "--check", "--subjects", "88"]) == 0
    )
    recordings = imagery_recordings([88, 109, 1])
    assert [raw.info["description"] for raw in recordings] == [
        "PhysioNet",
        "simulated",
        "PhysioNet",
    ]
    assert "`bcikit fetch --subjects 109`" in capsys.readouterr().out


@pytest.mark.recordings
def test_two_processes_fetch_at_once(request):
    real = cache_dir()
    mirror = request.getfixturevalue("mirror")
    for folder in ("MNE-eegbci-data", "bnci2015_003", "akimpech"):
        if not (real / folder).is_dir():
            pytest.skip("some recordings are in MNE's folder")
        serve(mirror, real, folder)
    both = [subprocess.Popen([sys.executable, "-m", "bcikit", "fetch"]) for _ in range(2)]
    assert [process.wait(120) for process in both] == [0, 0]
    assert sum(path.is_file() for path in cache_dir().rglob("*")) == 48
