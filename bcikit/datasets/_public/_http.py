"""One download, on a poor network."""

import socket
import threading
from contextlib import suppress
from pathlib import Path
from time import sleep
from urllib.parse import urlsplit

import requests

from ..._progress import progress

CONNECT, PATIENCE = 8.0, 30.0  # seconds to reach a server, and for each piece of its answer
WAITS = (1, 2, 4, 8)  # seconds before each new try


class Passing(OSError):
    """A fault that may be gone at the next try, after ``wait`` seconds if the server says so."""

    wait = 0.0


def _require_name(url: str) -> None:
    """No socket timeout covers a name lookup that hangs, so try one in a thread."""

    def look_up() -> None:
        with suppress(OSError, ValueError):  # the request itself will report that
            socket.getaddrinfo(urlsplit(url).hostname, None)

    if not requests.utils.get_environ_proxies(url):
        thread = threading.Thread(target=look_up, daemon=True)
        thread.start()
        thread.join(CONNECT)
        if thread.is_alive():
            raise OSError(f"the server's name was not found within {CONNECT:g} s. Are you online?")


def _explain(error: requests.RequestException, has_answered: bool) -> OSError:
    """Name the cause. A server that has never answered is not worth another try."""
    root: BaseException = error
    while cause := root.__cause__ or root.__context__:
        root = cause
    if isinstance(error, requests.exceptions.SSLError) and "CERTIFICATE" in str(error).upper():
        return OSError(
            f"the server's certificate was refused ({root}). Check your computer's date; behind a "
            "proxy that inspects traffic, set REQUESTS_CA_BUNDLE to its certificate"
        )
    kind = Passing if has_answered else OSError
    if isinstance(error, requests.exceptions.ProxyError):
        return kind(f"the proxy cannot be reached, or refuses ({root})")
    if isinstance(root, socket.gaierror):
        return kind("the server's name was not found. Are you online?")
    if isinstance(error, requests.ConnectTimeout):
        return kind(f"the server cannot be reached within {CONNECT:g} s")
    if isinstance(error, requests.Timeout) or isinstance(root, TimeoutError):
        return kind(f"the server gave no answer within {PATIENCE:g} s")
    if isinstance(root, ConnectionResetError | ConnectionAbortedError) or has_answered:
        return Passing("the connection was cut off")
    return OSError(f"the server cannot be reached ({root})")


def _check_status(response: requests.Response) -> None:
    cause = f"the server answered {response.status_code} {response.reason}"
    if response.status_code in (408, 429) or response.status_code >= 500:
        busy = Passing(cause)
        asked = response.headers.get("Retry-After", "")
        busy.wait = min(int(asked), PATIENCE) if asked.isdecimal() else 0
        raise busy
    if not response.ok:
        raise OSError(cause)


class Client:
    """Downloads files one after another, and remembers whether the server has ever answered."""

    def __init__(self) -> None:
        self.has_answered = False

    def _once(self, url: str, target: Path) -> None:
        if not self.has_answered:
            _require_name(url)
        try:
            with requests.get(url, stream=True, timeout=(CONNECT, PATIENCE)) as response:
                self.has_answered = True
                size = response.headers.get("Content-Length", "")
                _check_status(response)
                total = int(size) if size.isdecimal() else None
                with (
                    target.open("wb") as file,
                    progress(None, target.name, unit="B", total=total, unit_scale=True) as bar,
                ):
                    for piece in response.iter_content(1 << 16):
                        bar.update(file.write(piece))
        except requests.RequestException as error:
            raise _explain(error, self.has_answered) from error

    def download(self, url: str, target: Path) -> None:
        for wait in WAITS:
            try:
                return self._once(url, target)
            except Passing as fault:
                sleep(max(wait, fault.wait))
        try:
            return self._once(url, target)
        except Passing as fault:
            raise OSError(f"{fault}, after {len(WAITS) + 1} tries") from fault
