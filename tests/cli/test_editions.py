"""Copies for Colab, newer editions, and Ctrl-C."""

import os
import shlex
import signal
import subprocess
import sys

import nbformat
import pytest

from bcikit.cli import main

LESSON = "04_variable_subsets.ipynb"


@pytest.mark.parametrize(
    "address, source",
    [
        ("https://example.org/lab/bcikit", "git+https://example.org/lab/bcikit"),
        ("git+ssh://git@example.org/bcikit@v1", "git+ssh://git@example.org/bcikit@v1"),
        ("https://example.org/it's/bcikit-1-py3-none-any.whl",) * 2,
    ],
)
@pytest.mark.parametrize("installed", [True, False])
def test_the_first_cell_installs_only_what_is_missing(
    tmp_path, monkeypatch, address, source, installed
):
    assert main(["lab", str(tmp_path), "--student", "--no-open", "--install-from", address]) == 0
    notebook, calls = nbformat.read(tmp_path / LESSON, 4), []
    nbformat.validate(notebook)
    monkeypatch.setattr("importlib.util.find_spec", lambda name: installed or None)
    monkeypatch.setattr(
        subprocess,
        "run",
        lambda words, **_: calls.append(words) or subprocess.CompletedProcess(words, 0),
    )
    exec(notebook.cells[0].source, {})
    assert [words[-1] for words in calls] == [source] * (not installed)


@pytest.mark.parametrize(
    "address", ["bcikit", "bcikit==0.1", "", "https://me:secret@example.org/x"]
)
def test_a_bare_name_or_a_password_is_refused(tmp_path, capsys, address):
    assert main(["lab", str(tmp_path / "new"), "--no-open", "--install-from", address]) == 1
    assert "secret" not in capsys.readouterr().err and not (tmp_path / "new").exists()


def test_a_newer_edition_is_announced_and_lands_beside_the_learners(tmp_path, capsys):
    main(["lab", str(tmp_path), "--student", "--no-open"])
    for name in (LESSON, "03_feature_ranking.ipynb"):
        notebook = nbformat.read(tmp_path / name, 4)
        notebook.cells[1].source = "my work"
        if name == LESSON:
            del notebook.metadata["bcikit"]  # as in 0.1.0
        nbformat.write(notebook, tmp_path / name)
    mine = (tmp_path / LESSON).read_bytes()
    main(["lab", str(tmp_path), "--student", "--no-open"])
    *_, names, news, command = capsys.readouterr().out.splitlines()
    assert names == f"Kept your {LESSON}." and "newer edition" in news
    assert main(shlex.split(command, posix=os.name != "nt")[1:]) == 0
    (fresh,) = tmp_path.glob(f"*/{LESSON}")
    assert (tmp_path / LESSON).read_bytes() == mine and "# Solution" not in fresh.read_text("utf-8")


@pytest.mark.skipif(os.name == "nt", reason="sends a signal to a process group")
def test_ctrl_c_is_left_to_jupyterlab(tmp_path):
    (tmp_path / "jupyterlab.py").write_text(
        "import time\ntry:\n print('up', flush=True); time.sleep(60)\n"
        "except KeyboardInterrupt:\n print('Shut down?', flush=True); print(input())"
    )
    command = [sys.executable, "-m", "bcikit", "lab", tmp_path]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, text=True, start_new_session=True, **pipes) as lab:
        assert "up\n" in iter(lab.stdout.readline, "")
        os.killpg(lab.pid, signal.SIGINT)
        with pytest.raises(subprocess.TimeoutExpired):
            lab.wait(1)
        assert lab.communicate("yes\n") == ("Shut down?\nyes\n", "") and lab.returncode == 0
