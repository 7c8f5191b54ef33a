"""Poor networks, played by servers on loopback."""

import http.server
import socket
import ssl
import threading
import time

import pytest

from bcikit.datasets import DataUnavailableError
from bcikit.datasets._public import _http
from bcikit.datasets._public._cache import RemoteFile, fetch_files

CONTENT = bytes(range(256)) * 1000
FILE = RemoteFile("a.bin", "unused", lambda path: path.read_bytes() == CONTENT)


@pytest.fixture
def server(mirror, monkeypatch):
    (mirror.folder / FILE.name).write_bytes(CONTENT)
    monkeypatch.setattr(_http, "CONNECT", 0.5)
    return mirror


def status(code, **headers):
    def answer(handler):
        handler.send_response(code)
        for name, value in {"Content-Length": "0", **headers}.items():
            handler.send_header(name.replace("_", "-"), value)
        handler.end_headers()

    return answer


def in_two_halves(before=0, between=0, whole=True):
    def answer(handler):
        time.sleep(before)
        status(200, **{"Content-Length": str(len(CONTENT))})(handler)
        handler.wfile.write(CONTENT[:1000])
        time.sleep(between)
        handler.wfile.write(CONTENT[1000:] * whole)

    return answer


def test_passing_faults_are_tried_again_with_longer_waits(server):
    hang_up = lambda handler: handler.connection.shutdown(socket.SHUT_RDWR)  # noqa: E731
    server.faults += [
        hang_up,
        status(503),
        status(429, Retry_After="7"),
        in_two_halves(whole=False),
    ]
    assert fetch_files([FILE])[0].read_bytes() == CONTENT and server.waits == [1, 2, 7, 8]


def test_a_slow_server_gets_longer_than_an_absent_one(server):
    server.faults.append(in_two_halves(before=0.8, between=0.8))
    assert fetch_files([FILE])[0].read_bytes() == CONTENT and not server.waits


@pytest.mark.parametrize(
    "fault, cause, n_waits",
    [
        (status(503), "503 Service Unavailable, after 5 tries", 4),
        (status(404), "404 Not Found", 0),
        (status(200), "not that file", 0),
    ],
)
def test_a_lasting_fault_is_named(server, empty_cache, fault, cause, n_waits):
    server.faults += [fault] * 9
    with pytest.raises(DataUnavailableError, match=cause):
        fetch_files([FILE])
    assert len(server.waits) == n_waits and not list(empty_cache.iterdir())


def test_with_no_server_there_is_one_try(server, monkeypatch):
    monkeypatch.setattr(_http, "PATIENCE", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setenv("BCIKIT_MIRROR", f"http://127.0.0.1:{silent.getsockname()[1]}")
        with pytest.raises(DataUnavailableError, match="no answer within"):
            fetch_files([FILE])
    with pytest.raises(DataUnavailableError, match=r"cannot be reached.*refused"):
        fetch_files([FILE])
    assert not server.waits


@pytest.mark.parametrize("delay", [0, 3])
def test_a_name_lookup_that_fails_or_hangs(server, monkeypatch, delay):
    def look_up(*args, **kwargs):
        time.sleep(delay)
        raise socket.gaierror("no such name")

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    with pytest.raises(DataUnavailableError, match="not found" + " within" * bool(delay)):
        fetch_files([FILE])
    assert not server.waits


def test_a_bad_certificate_is_named_and_never_waved_through(server, monkeypatch, tmp_path):
    authority = pytest.importorskip("trustme").CA()
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    with http.server.HTTPServer(("127.0.0.1", 0), server.RequestHandlerClass) as secure:
        secure.socket = context.wrap_socket(secure.socket, server_side=True)
        secure.faults, secure.served, secure.cut_off = [], [], False
        threading.Thread(target=secure.serve_forever, args=(0.02,), daemon=True).start()
        monkeypatch.setenv("BCIKIT_MIRROR", f"https://127.0.0.1:{secure.server_port}")
        try:
            with pytest.raises(DataUnavailableError, match="certificate was refused"):
                fetch_files([FILE])
            assert not secure.served and not server.waits
            authority.cert_pem.write_to_path(tmp_path / "ca.pem")
            monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "ca.pem"))
            assert fetch_files([FILE])[0].read_bytes() == CONTENT
        finally:
            secure.shutdown()
