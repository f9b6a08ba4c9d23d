"""The report in headless Chromium, offline, on a phone's screen. FRACNEURO_REPORT names another report to test."""

import os
import shutil
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest

from replication import report, text
from replication.commands import store

BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
pytestmark = [
    pytest.mark.skipif(not BROWSER and not os.environ.get("FRACNEURO_NEED_BROWSER"), reason="needs chromium on PATH"),
    pytest.mark.xdist_group("browser"),
]


@pytest.fixture(scope="module")
def folder(request, tmp_path_factory):
    """The committed results, and the example paper for its executed notebook."""
    if given := os.environ.get("FRACNEURO_REPORT"):
        return Path(given).resolve()
    folder = tmp_path_factory.mktemp("report")
    shutil.copytree(store.RECORDED, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.npz", "*.ipynb"))
    shutil.copytree(request.getfixturevalue("example").results, folder / "relaxation")
    report.write(folder)
    return folder


@pytest.fixture
def page(folder):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER)
        page, problems = browser.new_page(viewport={"width": 360, "height": 740}, offline=True), []
        page.on("pageerror", lambda error: problems.append(error))
        page.on("requestfailed", lambda request: problems.append(request.url))
        page.goto((folder / "index.html").as_uri())
        yield page
        browser.close()
    assert problems == []


def assert_whole_and_narrow(page):
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_index_fits_a_phone_and_every_link_leads_somewhere(page):
    assert_whole_and_narrow(page)
    for link in map(urlparse, page.evaluate("[...new Set([...document.links].map(link => link.href))]")):
        assert link.scheme == "file" and Path(url2pathname(link.path)).exists()
        assert not link.fragment or page.locator(f"[id='{link.fragment}']").count() == 1


def test_the_filter_shows_the_claims_of_one_verdict(page, folder):
    claims = [claim for paper in report.gather(folder) for claim in paper["claims"]]
    assert page.locator(".claim:visible").count() == len(claims)
    page.select_option("select", "fragile")
    assert page.locator(".claim:visible").count() == sum(claim["fragile"] for claim in claims)
    page.select_option("select", "contradicted")
    shown = page.locator(".claim:visible").evaluate_all("claims => claims.map(claim => claim.id)")
    assert shown == [claim["id"] for claim in claims if text.verdict(claim) == "contradicted"]
    page.locator("#ML6").get_by_text("E4").click()
    assert page.locator("#morris_lecar-E4").is_visible()


def test_the_notebooks_show_their_formulas_figures_and_scoreboard(page):
    links = page.get_by_text("Read the notebook").evaluate_all("links => links.map(link => link.href)")
    assert links
    for link in links:
        page.goto(link)
        assert_whole_and_narrow(page)
        assert page.locator("math[display=block]").first.bounding_box()["height"] > 10
        assert "reproduced" in page.locator("table").first.inner_text()
        assert page.locator("img").count() > 0
