"""The native command, and the player as a visitor uses it."""

import base64
import hashlib
import os
import subprocess
from pathlib import Path
from urllib.parse import parse_qsl, urlencode, urlsplit

from playwright.sync_api import Page, expect

ROOT = Path(__file__).resolve().parents[2]
FORMATS = ROOT / "tests/suite/formats"
TRAMLINE = Path(os.environ.get("CARGO_TARGET_DIR") or ROOT / "target").resolve() / "debug/tramline"
GEARS = FORMATS / "v1/gears.tram"
# It may be a file's name, so it has no slash.
MARKUP = "<img src=x onerror=alert(1)><b>&amp;'%41#?"

CANVAS_HASH = """async (canvas) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", data));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}"""

# Zeros are added as many references to one Blob, so that a huge file costs nothing.
DROP = """([name, base64, megabytes]) => {
  const zeros = new Blob([new Uint8Array(1 << 20)]);
  const parts = [Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)), ...Array(megabytes).fill(zeros)];
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File(parts, name));
  document.querySelector("#screen").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def run(*command: object) -> bytes:
    done = subprocess.run([str(word) for word in command], check=False, capture_output=True, timeout=1800)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout


def picture_hash(png: Path) -> str:
    """Of its pixels as a canvas holds them. ImageMagick reads the file, and rounds 16 bits to 8."""
    return hashlib.sha256(run("convert", png, "-evaluate", "add", "0", "-depth", "8", "rgba:-")).hexdigest()


def native_hash(folder: Path, source: object, machine: str, frame: int = 1, *flags: str) -> str:
    run(TRAMLINE, "render", source, "--machine", machine, "--frames", frame, *flags, "-o", folder / "native.png")
    return picture_hash(folder / "native.png")


class Visitor:
    def __init__(self, page: Page, site: str) -> None:
        self.page, self.site = page, site

    def visit(self, **query: object) -> None:
        self.page.goto(f"{self.site}?{urlencode(query)}")
        self.settle()

    def settle(self) -> None:
        """Waits until the picture has caught up with the controls, or has failed to."""
        expect(self.page.locator("#screen")).to_have_attribute("aria-busy", "false")

    def click(self, name: str) -> None:
        self.page.get_by_role("button", name=name, exact=True).click()
        self.settle()

    def press(self, *keys: str) -> None:
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()

    def choose(self, machine: str) -> None:
        self.page.select_option("#machine", machine)
        self.settle()

    def drop(self, name: str, content: bytes, megabytes_of_zeros: int = 0) -> None:
        self.page.evaluate(DROP, [name, base64.b64encode(content).decode(), megabytes_of_zeros])
        self.settle()

    def save(self) -> Path:
        with self.page.expect_download() as download:
            self.click("Save picture")
        return download.value.path()

    def text(self, selector: str) -> str:
        return self.page.text_content(selector) or ""

    def error(self) -> str:
        return self.text("#error p") if self.page.is_visible("#error") else ""

    def frame(self) -> int:
        return int(self.text("#frame-number"))

    def hash(self, side: str = "left") -> str:
        assert self.error() == ""
        assert self.page.is_visible(f"#{side}")
        return str(self.page.locator(f"#{side}").evaluate(CANVAS_HASH))

    def link(self) -> dict[str, str]:
        self.click("Copy link")
        return dict(parse_qsl(urlsplit(self.page.evaluate("location.href")).query))
