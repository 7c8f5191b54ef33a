"""A lesson in real JupyterLab, as a student uses it."""

import json
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time

import pytest

pytestmark = [pytest.mark.browser, pytest.mark.skipif(os.name == "nt", reason="uses killpg")]
NO_CALLS_OUT = {
    "ServerApp": {"ip": "127.0.0.1", "open_browser": False},
    "LabApp": {
        "open_browser": False,
        "news_url": None,
        "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "extension_manager": "readonly",
    },
}


@pytest.fixture
def lab(empty_cache, tmp_path):
    """Start ``bcikit lab``, and give the address of a notebook in it."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port, token = probe.getsockname()[1], secrets.token_hex()
    (tmp_path / "jupyter_lab_config.json").write_text(json.dumps(NO_CALLS_OUT))
    settings = {
        "JUPYTER_PORT": str(port),
        "JUPYTER_TOKEN": token,
        "JUPYTER_CONFIG_DIR": str(tmp_path),
    }
    command = [sys.executable, "-m", "bcikit", "lab", tmp_path / "course"]
    server = subprocess.Popen(command, env=os.environ | settings, start_new_session=True)
    try:
        for _ in range(240):
            with socket.socket() as client:
                if client.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.25)
        yield lambda name: f"http://127.0.0.1:{port}/doc/tree/{name}?token={token}"
    finally:
        os.killpg(server.pid, signal.SIGTERM)
        server.wait()


@pytest.fixture
def page():
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "install Chromium"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        yield browser.new_page(viewport={"width": 1200, "height": 16000})  # every cell in view
        browser.close()


def test_run_all_move_the_slider_and_unfold_a_solution(lab, page):
    from playwright.sync_api import expect

    expect.set_options(timeout=180_000)
    page.goto(lab("04_variable_subsets.ipynb"))
    expect(page.get_by_text("| Idle")).to_be_visible()
    page.locator(".lm-MenuBar-itemLabel", has_text="Run").click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    expect(page.locator(".jp-OutputArea", has_text="Λ is 'significant' in").first).to_be_visible()
    expect(page.locator(".jp-OutputArea", has_text="Chosen (simulated)").first).to_be_visible()
    expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)
    expect(page.locator("mjx-container").first).to_be_visible()
    expect(page.locator("mjx-merror")).to_have_count(0)

    widget = page.locator(".widget-interact")
    expect(widget).to_contain_text("error with both")
    before = widget.locator(".jp-OutputArea").inner_text()
    track = widget.locator(".noUi-base")
    track.click(position={"x": track.bounding_box()["width"] - 2, "y": 1})
    expect(widget.locator(".widget-readout")).to_have_text("0.97")
    expect(widget).to_contain_text("error with both: 0.0")
    assert widget.locator(".jp-OutputArea").inner_text() != before

    answer = page.get_by_text("return np.sqrt(gap @ np.linalg.solve(covariance, gap))")
    expect(answer).to_be_hidden()
    page.locator(".jp-InputPlaceholder", has_text="Solution 1").locator(
        ".jp-Placeholder-content"
    ).click()
    expect(answer).to_be_visible()
