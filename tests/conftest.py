import functools
import http.server
import threading

import matplotlib.pyplot as plt
import pytest


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    """A user with no recordings anywhere."""
    for name in ("MNE_DATA", "MNE_DATASETS_EEGBCI_PATH", "BCIKIT_MIRROR", "XDG_CACHE_HOME"):
        monkeypatch.delenv(name, raising=False)
    (tmp_path / "home").mkdir()
    for name in ("HOME", "USERPROFILE", "_MNE_FAKE_HOME_DIR"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    monkeypatch.setenv("BCIKIT_DATA", str(tmp_path / "cache"))
    return tmp_path / "cache"


class Handler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *args):
        pass

    def do_GET(self):
        fault = self.server.faults.pop(0) if self.server.faults else None
        super().do_GET() if fault is None else fault(self)

    def copyfile(self, source, output):
        self.server.served.append(self.path)
        data = source.read()
        output.write(data[: len(data) // 2] if self.server.cut_off else data)


@pytest.fixture
def mirror(empty_cache, tmp_path, monkeypatch):
    """A server on loopback that downloads go to; it serves ``mirror.folder``."""
    folder = tmp_path / "mirror"
    folder.mkdir()
    handler = functools.partial(Handler, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.folder, server.served, server.cut_off, server.faults = folder, [], False, []
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        monkeypatch.setenv("BCIKIT_MIRROR", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        monkeypatch.setenv("BCIKIT_OFFLINE", "0")
        server.waits = []
        monkeypatch.setattr("bcikit.datasets._public._http.sleep", server.waits.append)
        yield server
        server.shutdown()
