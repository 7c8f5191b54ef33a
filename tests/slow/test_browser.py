"""The lessons, the site and the slides in a real browser, as a student uses them."""

import json
import os
import re
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest

pytestmark = [pytest.mark.browser, pytest.mark.skipif(os.name == "nt", reason="uses killpg")]
TOP = Path(__file__).resolve().parents[2]
LESSONS = sorted((TOP / "notebooks").glob("*.ipynb"))
REPRODUCTIONS = sorted(TOP.glob("notebooks/reproductions/*.ipynb"))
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
def lab(request, empty_cache, tmp_path):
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
    command += getattr(request, "param", [])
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
        page = browser.new_page(viewport={"width": 1200, "height": 24000})  # every cell in view
        page.context.route(re.compile(r"https?://(?!127\.0\.0\.1)"), lambda route: route.abort())
        yield page
        browser.close()


def test_run_all_move_the_slider_and_unfold_a_solution(lab, page, tmp_path):
    from playwright.sync_api import expect

    expect.set_options(timeout=180_000)
    page.goto(lab("04_variable_subsets.ipynb"))
    expect(page.get_by_text("| Idle")).to_be_visible()
    page.locator(".lm-MenuBar-itemLabel", has_text="Run").click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    expect(page.locator(".jp-OutputArea", has_text="does not hold").first).to_be_visible()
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

    page.keyboard.press("Control+s")
    expect(page.get_by_text("Saving completed")).to_be_visible()
    assert "widget-view" not in (tmp_path / "course/04_variable_subsets.ipynb").read_text("utf-8")

    answer = page.get_by_text("return np.sqrt(gap @ np.linalg.solve(covariance, gap))")
    expect(answer).to_be_hidden()
    page.locator(".jp-InputPlaceholder", has_text="Solution 1").locator(
        ".jp-Placeholder-content"
    ).click()
    expect(answer).to_be_visible()


def test_the_speller_moves_on_the_screen(lab, page):
    from playwright.sync_api import expect

    expect.set_options(timeout=120_000)
    page.goto(lab("11_live_bci.ipynb"))
    expect(page.get_by_text("| Idle")).to_be_visible()
    page.evaluate("""() => {
      window.pictures = new Set();
      setInterval(() => document.querySelectorAll(".jp-OutputArea img").forEach(image => {
        if (image.complete && image.naturalWidth) pictures.add(image.src);
      }), 50);
    }""")
    page.locator(".lm-MenuBar-itemLabel", has_text="Run").click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    # The notebook has five figures, stored and run. All the others are frames that were on screen.
    page.wait_for_function("pictures.size > 20", timeout=60_000, polling=500)


def sentences(cell):
    """Return pieces of what a cell shows, long enough to be recognised on a page."""
    shown = [out.get("text", "") for out in cell.get("outputs", [])] or [cell.source]
    return re.findall(r"[A-Za-z][\w ,:.]{28,}\w", "\n".join(shown))[:1]


@pytest.mark.parametrize("lab", [["--student"]], indirect=True)
def test_a_handout_gives_no_prediction_away_and_its_links_open(lab, page):
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)
    hidden, followed = 0, set()
    for lesson in LESSONS:
        page.goto(lab(lesson.name))
        expect(page.locator(".jp-Notebook h2").last).to_be_visible()
        text = " ".join(page.locator(".jp-Notebook").inner_text().split())
        cells = nbformat.read(lesson, 4).cells
        answers = [cell for cell in cells if "answer" in cell.metadata.get("tags", [])]
        elsewhere = " ".join(c.source for c in cells if c.cell_type == "code" or c not in answers)
        for piece in (" ".join(p.split()) for cell in answers for p in sentences(cell)):
            assert piece in elsewhere or piece not in text
            hidden += piece not in text
        for target in set(re.findall(r"\]\((\w+\.(?:md|ipynb))", elsewhere)) - followed:
            page.goto(lab(lesson.name))
            with page.context.expect_event(
                "response", lambda r, t=target: t in r.url and "content=1" in r.url
            ) as got:
                page.locator(f".jp-Notebook a[href*='{target}']:visible").first.click()
            assert got.value.ok
            followed.add(target)
    assert hidden > 10 and "glossary.md" in followed


@pytest.mark.parametrize(
    "term, entry", [("power", "power"), ("linear discriminant analysis", "LDA")]
)
def test_a_term_opens_its_entry_in_the_glossary(lab, page, term, entry):
    from playwright.sync_api import expect

    expect.set_options(timeout=30_000)
    page.goto(lab("00_start_here.ipynb").replace("/doc/", "/lab/"))
    link = page.get_by_role("link", name=term, exact=True).first
    expect(link).to_be_visible()
    page.set_viewport_size({"width": 1280, "height": 4000})
    link.click()
    heading = page.locator(".jp-MarkdownViewer h3", has_text=re.compile(f"^{entry}¶?$"))
    expect(heading).to_be_in_viewport()


def test_a_forks_site_leads_to_the_fork(page, tmp_path):
    sphinx = [sys.executable, "-m", "sphinx", "-qW", "--conf-dir", TOP / "docs", TOP, tmp_path]
    subprocess.run(sphinx, env=os.environ | {"GITHUB_REPOSITORY": "a-lab/fork"}, check=True)
    for lesson in LESSONS:
        page.goto((tmp_path / "notebooks" / f"{lesson.stem}.html").as_uri())
        binder, colab, download = (
            page.get_by_role("link", name=name, exact=True).evaluate("link => link.href")
            for name in ("Open in Binder", "Open in Colab", "Download")
        )
        assert binder.startswith("https://mybinder.org/v2/gh/a-lab/fork/HEAD?")
        assert binder.endswith(lesson.name)
        assert colab.endswith(f"/github/a-lab/fork/blob/colab/{lesson.name}")
        copy = tmp_path / "launch" / lesson.name
        assert download == copy.as_uri()
        text = "".join(cell.source for cell in nbformat.read(copy, 4).cells)
        assert "git+https://github.com/a-lab/fork" in text and "](glossary" not in text

    page.set_viewport_size({"width": 375, "height": 700})
    for path in [*tmp_path.glob("notebooks/**/*.html"), *tmp_path.glob("docs/*.html")]:
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, path.name
    page.goto((tmp_path / "notebooks/03_feature_ranking.html").as_uri())
    assert "Show the solution" in page.locator("article").inner_text()
    page.locator("article img").first.click()
    assert page.locator("dialog img").bounding_box()["width"] >= 900
    page.keyboard.press("Escape")
    page.get_by_role("link", name="Welch’s t").first.click()
    page.wait_for_function(
        "Math.abs(document.querySelector(':target')?.getBoundingClientRect().top) < 200"
    )


# For each slide: by how much anything sticks out, and by how much its picture is enlarged.
MEASURE = """slides => slides.map(slide => {
  const box = slide.getBoundingClientRect(), image = slide.querySelector("img");
  const beyond = [...slide.querySelectorAll("*")].map(part => part.getBoundingClientRect())
    .filter(r => r.height)
    .flatMap(r => [box.top - r.top, r.bottom - box.bottom, box.left - r.left, r.right - box.right]);
  const { width, height, naturalWidth, naturalHeight } = image ?? {};
  const scale = image ? Math.min(width / naturalWidth, height / naturalHeight) : 9;
  return [Math.max(0, ...beyond, slide.scrollHeight - 720), scale];
})"""


def test_every_slide_fits_can_be_read_and_shows_no_answer(page, tmp_path):
    subprocess.run([sys.executable, TOP / "docs/slides.py", tmp_path], check=True)
    page.set_viewport_size({"width": 1280, "height": 720})
    faults = []
    for lesson in LESSONS + REPRODUCTIONS:
        page.goto((tmp_path / f"{lesson.stem}.html").as_uri())
        slides = page.locator("section").evaluate_all(MEASURE)
        assert 5 <= len(slides) <= 30
        # A figure's text has 10 points, which this scale makes 14 pixels.
        faults += [
            (lesson.stem, number, overflow, scale)
            for number, (overflow, scale) in enumerate(slides, start=1)
            if overflow > 0 or scale < 1.12
        ]
        text = page.locator("body").inner_text()
        assert "Discussion" in text or lesson == LESSONS[0]
        assert "def " not in text and "Notes" not in text
        page.keyboard.press("ArrowRight")
        assert page.evaluate("scrollY") == 720
    assert faults == []
