"""The kit where there is no home folder, where a server is down, and when it is killed."""

import os
import subprocess
import sys
import time

import pytest

from bcikit.datasets import DataUnavailableError
from bcikit.datasets._public._cache import RemoteFile, copies, fetch_files

posix = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX's users and signals")


@posix
def test_a_cache_is_found_without_a_home_folder(empty_cache, monkeypatch):
    def no_home(name):
        raise RuntimeError("could not determine the home directory")

    monkeypatch.setattr("pooch.os_cache", no_home)
    empty_cache.mkdir()
    (empty_cache / "a.edf").touch()
    assert copies("a.edf") == [empty_cache / "a.edf"]


def test_numba_gets_a_folder_when_nothing_else_can_be_written():
    code = """import os
from unittest.mock import patch
os.environ.pop("NUMBA_CACHE_DIR", None)
with patch("os.access", return_value=False):
    import bcikit
import numba
assert os.path.isdir(numba.config.CACHE_DIR)
print(numba.config.CACHE_DIR, end="")"""
    folder = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout
    assert folder and not os.path.exists(folder)


def test_a_server_that_fails_does_not_stop_the_others(mirror, empty_cache):
    (mirror.folder / "b").write_text("b")
    files = [RemoteFile(name, f"https://{name}.invalid/{name}", os.path.exists) for name in "ab"]
    with pytest.raises(DataUnavailableError, match="404"):
        fetch_files(files)
    assert (empty_cache / "b").read_text() == "b"


@posix
def test_workers_end_when_their_parent_is_killed(tmp_path):
    code = """import time
from bcikit._progress import map_jobs
def work(name):
    for _ in range(300):
        with open(name, "a") as file:
            file.write(".")
        time.sleep(0.1)
map_jobs(work, ["a", "b"], "", 2)"""
    parent = subprocess.Popen([sys.executable, "-c", code], cwd=tmp_path, stderr=subprocess.DEVNULL)
    while parent.poll() is None and not (tmp_path / "a").exists():
        time.sleep(0.1)
    parent.kill()
    parent.wait()
    time.sleep(2)
    written = (tmp_path / "a").read_text()
    time.sleep(0.5)
    assert (tmp_path / "a").read_text() == written
