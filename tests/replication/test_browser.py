"""The report in headless Chromium, offline, on a phone and a laptop. FRACNEURO_REPORT names another report to test."""

import os
import shutil
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest
from PIL import Image

from replication.papers import all_papers
from replication.report import pages, wording
from replication.results import store

BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
PHONE, LAPTOP = {"width": 360, "height": 740}, {"width": 1366, "height": 768}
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
    shutil.rmtree(folder / "relaxation", ignore_errors=True)  # a reader of the guide has committed one
    shutil.copytree(request.getfixturevalue("example").results, folder / "relaxation")
    pages.write(folder)
    return folder


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER)


@pytest.fixture
def visit(browser, folder):
    problems = []

    def failed(request):
        if "/published/" not in request.url:  # the page looks there for images that a reader may have saved
            problems.append(request.url)

    def opened(size=PHONE, scripts=True, folder=folder):
        page = browser.new_page(viewport=size, offline=True, java_script_enabled=scripts)
        page.on("pageerror", lambda error: problems.append(error))
        page.on("requestfailed", failed)
        page.goto((folder / "index.html").as_uri())
        return page

    yield opened
    for context in browser.contexts:
        context.close()
    assert problems == []


def assert_fits(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


@pytest.mark.parametrize("size", [PHONE, LAPTOP], ids=["phone", "laptop"])
def test_the_index_fits_with_every_claim_open_and_every_link_leads_somewhere(visit, size):
    page = visit(size)
    page.evaluate("document.querySelectorAll('details').forEach(entry => entry.open = true)")
    assert_fits(page)
    ids = page.evaluate("[...document.querySelectorAll('[id]')].map(each => each.id)")
    assert len(ids) == len(set(ids))
    targets = "[...new Set([...document.querySelectorAll('a, img')].map(each => each.href ?? each.src))]"
    for link in map(urlparse, page.evaluate(targets)):
        if link.scheme == "https":
            assert link.netloc == "doi.org" and link.path.startswith("/10.")
            continue
        assert link.scheme == "file" and Path(url2pathname(link.path)).exists()
        if link.path.endswith("/code.html"):
            assert f'id="{link.fragment}"' in Path(url2pathname(link.path)).read_text(encoding="utf-8")
        else:
            assert not link.fragment or link.fragment in ids


@pytest.mark.parametrize("size", [PHONE, LAPTOP], ids=["phone", "laptop"])
def test_a_claim_leads_to_its_code(visit, size):
    page = visit(size, scripts=False)
    page.locator(".claim:has(#ML4) summary").click()
    with page.expect_navigation(url=lambda url: "/code.html#" in url):
        page.locator("#ML4 a[href*='code.html']").first.click()
    assert_fits(page)
    function = page.locator(":target")
    assert '"ML4"' in function.inner_text() and 0 <= function.bounding_box()["y"] < size["height"] / 2


def test_the_first_screen_has_each_papers_finding(visit):
    page = visit(LAPTOP, scripts=False)
    order = page.locator(".paper").evaluate_all("papers => papers.map(paper => paper.id)")
    assert order[:4] == ["morris_lecar", "pinsky_rinzel", "izhikevich", "memristor"]
    for place, name in enumerate(order[:4]):
        row = page.locator(".glance").nth(place)
        assert all_papers()[name].overview.finding in row.inner_text()
        assert row.bounding_box()["y"] + row.bounding_box()["height"] < LAPTOP["height"]
    assert page.locator(".key td").all_inner_texts()[1:3] == ["0.787825", "0.78782452"]


@pytest.mark.parametrize("size", [PHONE, LAPTOP], ids=["phone", "laptop"])
def test_a_published_image_that_the_reader_has_saved_stands_beside_ours(visit, folder, tmp_path, size):
    shutil.copy(folder / "index.html", tmp_path)
    own = shutil.copytree(folder / "morris_lecar", tmp_path / "morris_lecar")
    for other in {each.parent.name for each in folder.glob("*/claims.json")} - {"morris_lecar"}:
        (tmp_path / other).symlink_to(folder / other)
    (own / "published").mkdir(exist_ok=True)
    for name in ("fig03.png", "fig01.jpg"):
        Image.new("RGB", (1500, 900), "grey").save(own / "published" / name)

    page = visit(size, folder=tmp_path)
    for place, name in (("#morris_lecar", "fig03.png"), (".gallery", "fig01.jpg")):
        figure = page.locator(f"{place} figure", has=page.locator(f"img[src$='morris_lecar/published/{name}']"))
        figure.scroll_into_view_if_needed()
        ours, theirs = (image.bounding_box() for image in figure.locator("img").all())
        assert ours["y"] == theirs["y"] and ours["x"] + ours["width"] <= theirs["x"]
        assert figure.get_by_role("link", name="the paper", exact=True).get_attribute("href").endswith("-34807-3")
    assert_fits(page)
    assert page.locator(".gallery .compared").count() == 2


@pytest.mark.parametrize("scripts", [True, False])
@pytest.mark.parametrize("size", [PHONE, LAPTOP], ids=["phone", "laptop"])
def test_a_claim_opens_from_its_conclusion_with_its_evidence(visit, size, scripts):
    page = visit(size, scripts)
    assert page.locator("#filter").is_visible() == scripts and not page.locator("#ML13").is_visible()
    conclusion = page.locator(".conclusion", has_text="ML13:")
    conclusion.locator("summary").click()
    conclusion.get_by_role("link", name="ML13: ").click()
    page.locator("#ML13 img").wait_for(state="visible")
    assert {"Robustness", "Control", "Converged"} <= set(page.locator("#ML13 dt").all_inner_texts())


def test_the_filter_shows_the_claims_of_one_kind(visit, folder):
    page, claims = visit(), [claim for paper in pages.gather(folder) for claim in paper["claims"]]

    def shown(kind):
        page.select_option("select", kind)
        return page.locator(".claim:visible").evaluate_all("all => all.map(each => each.querySelector('.body').id)")

    assert shown("") == [claim["id"] for claim in claims]
    assert shown("not counted") == [claim["id"] for claim in claims if not wording.is_counted(claim)]
    claims = list(filter(wording.is_counted, claims))
    assert shown("converged differs") == [claim["id"] for claim in claims if wording.converged_differs(claim)]
    assert shown("contradicted") == [x["id"] for x in claims if x["verdict"] == "contradicted" and not x["slip"]]
    assert shown("sensitive") == [claim["id"] for claim in claims if claim["sensitive"]]
    assert shown("slip") == [claim["id"] for claim in claims if claim["slip"]]
    page.locator(".claim summary", has_text="ML6").click()
    page.locator("#ML6").get_by_text("E4").click()
    assert page.locator("#morris_lecar-E4").is_visible()


def test_the_articles_show_their_formulas_figures_and_scoreboard(visit):
    page = visit(scripts=False)
    links = page.get_by_text("Read the article").evaluate_all("links => links.map(link => link.href)")
    assert links
    for link in links:
        page.goto(link)
        assert_fits(page)
        assert page.evaluate("document.images.length > 0 && [...document.images].every(image => image.naturalWidth)")
        assert page.locator("math[display=block]").first.bounding_box()["height"] > 10
        assert "Holds as printed" in page.locator("table").first.inner_text()
        assert page.evaluate("[...document.querySelectorAll('nav a')].every(a => document.querySelector(a.hash))")
        with page.expect_navigation(url="**/*.png"):  # so that a figure can be read on a phone
            page.locator("main a img").first.click()
        page.go_back()
        page.evaluate("document.querySelectorAll('.code').forEach(code => code.open = false)")
        assert "$" not in page.locator("main").inner_text()
