"""One site from tools/web, served from loopback to headless Chromium. The native build is target/debug/tramline."""

import shutil
from collections.abc import Iterator
from pathlib import Path

import pytest
from browser import chromium, serve
from harness import FORMATS, GEARS, MARKUP, ROOT, TRAMLINE, Visitor, run
from playwright.sync_api import Browser, expect

# Only a hang should reach it, however busy the host is.
TIMEOUT_MS = 120_000
expect.set_options(timeout=TIMEOUT_MS)


@pytest.fixture(scope="session")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The site, with a capture of each version in its gallery, one of an IRIS GL program, and one with a bad name."""
    work = tmp_path_factory.mktemp("site")
    run(TRAMLINE, "sdk", work)
    flags = run("pkg-config", "--cflags", "--libs", work / "lib/pkgconfig/tramline-irisgl.pc").decode().split()
    run("cc", ROOT / "roms-free/irisgl/lagoon.c", *flags, "-lm", "-o", work / "lagoon")
    recording = ["--machine", "re2", "--frames", "3", "--capture", work / "lagoon.tram"]
    run("xvfb-run", "-a", TRAMLINE, "run", *recording, "--", work / "lagoon")
    shutil.copy(GEARS, work / MARKUP)
    captures = [*FORMATS.glob("v*/*.tram"), work / "lagoon.tram", work / MARKUP]
    run(ROOT / "tools/web", "-o", work / "site/player", *captures)
    return work / "site/player"


@pytest.fixture(scope="session")
def site(folder: Path) -> Iterator[str]:
    """It is not at the server's root, as most are not."""
    with serve(folder.parent) as address:
        yield f"{address}{folder.name}/"


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    with chromium() as started:
        yield started


def watch(browser: Browser, site: str, width: int, is_phone: bool) -> Iterator[Visitor]:
    """Fails the test if the page throws, opens a dialog, or asks another site for anything."""
    with browser.new_context(
        viewport={"width": width, "height": 900}, has_touch=is_phone, is_mobile=is_phone
    ) as context:
        context.set_default_timeout(TIMEOUT_MS)
        page, faults, requests = context.new_page(), list[object](), list[str]()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: faults.append(dialog.message))
        context.on("request", lambda request: requests.append(request.url))
        yield Visitor(page, site)
    assert faults == []
    assert [url for url in requests if not url.startswith((site, "blob:"))] == []


@pytest.fixture
def visitor(browser: Browser, site: str) -> Iterator[Visitor]:
    yield from watch(browser, site, 1280, is_phone=False)


@pytest.fixture
def phone(browser: Browser, site: str) -> Iterator[Visitor]:
    yield from watch(browser, site, 360, is_phone=True)
