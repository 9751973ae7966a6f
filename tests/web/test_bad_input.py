"""Whatever the player is given, it says what is wrong and goes on."""

import struct
import zlib
from pathlib import Path

from browser import PlainHandler, serve
from harness import GEARS, MARKUP, Visitor, native_hash
from playwright.sync_api import Browser, expect

CAPTURE = GEARS.read_bytes()
CAPTURE_START = CAPTURE[:12]


def block(kind: int, payload: bytes, expanded_bytes: int) -> bytes:
    words = struct.pack("<3I", kind, len(payload), expanded_bytes)
    return words + struct.pack("<I", zlib.crc32(words + payload)) + payload


def assert_recovers(visitor: Visitor, scratch: Path) -> None:
    visitor.page.locator("#scenes b").get_by_text("ramp", exact=True).click()
    visitor.settle()
    assert visitor.hash() == native_hash(scratch, "ramp", visitor.page.input_value("#machine"))


def test_a_file_that_cannot_be_opened_leaves_the_old_one_playing(visitor: Visitor) -> None:
    huge_image = struct.pack(">hbbHHHH", 474, 0, 1, 3, 30000, 30000, 3).ljust(512, b"\0")
    visitor.visit(input="captures/gears.tram", paused=1, frame=2)
    before = visitor.hash()
    for content, megabytes_of_zeros, cause in [
        (b"", 0, "the file is empty"),
        (CAPTURE[:100], 0, "cut short before its first whole frame"),
        (CAPTURE[:200] + b"\xff" + CAPTURE[201:], 0, "fails its checksum"),
        (CAPTURE.replace(b"\r\n", b"\n"), 0, "as by a transfer in text mode"),
        (CAPTURE[:8] + b"\x63\0\0\0", 0, "format version 99"),
        (b"\xff\xd8\xff\xe0", 0, "this is a JPEG image"),
        (b"Scene(draw: [Claer(0)])", 0, "1:14"),
        (b'Scene(draw: [DrawPixels(1, 1, RGB, BYTE, Image("a.rgb"))])', 0, "a browser cannot open `a.rgb`"),
        (CAPTURE_START + block(3, b"", 0xFFFF_FFFF), 0, "a block of 4294967295 bytes; the limit is"),
        (huge_image, 0, "30000x30000 pixels; the limit is"),
        (b"Scene(", 257, f"larger than the limit of {256 << 20} bytes"),
        (CAPTURE, 2048, "larger than the player's limit of 2 GB"),
    ]:
        visitor.drop("bad", content, megabytes_of_zeros)
        assert visitor.error().startswith("bad:")
        assert cause in visitor.error()
    visitor.click("Dismiss")
    visitor.click("Step forward")
    visitor.click("Step back")
    assert visitor.hash() == before


def test_a_capture_that_is_cut_short_plays_its_whole_frames(visitor: Visitor) -> None:
    visitor.visit(input="ramp")
    visitor.drop("cut.tram", CAPTURE[:-40])
    assert visitor.text("#notice").endswith("cut short; it plays up to its last whole frame, which is frame 4")
    assert (visitor.error(), visitor.text("#frame-count")) == ("", " of 4")


def test_a_fault_in_playing_is_named(visitor: Visitor, tmp_path: Path) -> None:
    visitor.visit(input="ramp")
    for content, cause in [
        (CAPTURE_START + block(3, b"not Zstandard", 9) + block(5, b"", 0), "the capture is damaged"),
        (b"Scene(size: (16384, 16384), draw: [])", "passes the limit"),
    ]:
        visitor.drop("bad", content)
        assert cause in visitor.error()
    assert_recovers(visitor, tmp_path)


def test_running_out_of_memory(visitor: Visitor, tmp_path: Path) -> None:
    visitor.visit(input="ramp")
    visitor.drop("greedy.ron", b"Scene(draw: [Repeat(16000000, BindTexture(TEXTURE_2D, Count(1, 1)))])")
    assert "ran out of memory" in visitor.error()
    assert_recovers(visitor, tmp_path)


def test_a_panic(visitor: Visitor) -> None:
    visitor.visit(input="captures/gears.tram", paused=1)
    before = visitor.hash()
    # An exception that passes through the emulator leaves its state borrowed, so the next request panics.
    visitor.page.workers[-1].evaluate("""async () => {
      const { exports } = await starting;
      [request, attachments] = [new TextEncoder().encode('{"call": "save"}'), null];
      try { exports.serve(request.length); } catch {}
    }""")
    visitor.click("Step forward")
    assert "a fault of its own" in visitor.error()
    assert "borrowed" in visitor.error()
    visitor.click("Restart")
    assert visitor.hash() == before


def test_a_frame_that_takes_for_ever_can_be_left(visitor: Visitor, tmp_path: Path) -> None:
    visitor.visit(input="ramp")
    scene = tmp_path / "slow.ron"
    scene.write_text("Scene(size: (4096, 4096), draw: [Enable(BLEND), Repeat(1000000, Rectf(-1, -1, 1, 1))])")
    visitor.page.set_input_files("#file", scene)
    expect(visitor.page.locator("#name")).to_have_text("slow.ron")
    expect(visitor.page.locator("#waiting")).to_be_visible()
    assert_recovers(visitor, tmp_path)


def test_markup_in_names_stays_text(visitor: Visitor) -> None:
    page = visitor.page
    visitor.visit(input=MARKUP, machine=MARKUP)
    assert f"no demo, scene or file `{MARKUP}`" in visitor.error()
    elements = page.locator("img, b").count()

    page.locator("#captures b").get_by_text(MARKUP, exact=True).click()
    visitor.settle()
    assert (visitor.error(), visitor.text("#name"), page.title()) == ("", MARKUP, f"{MARKUP} · Tramline")
    visitor.drop("scene.ron", f'Scene(name: "a{MARKUP}", about: "{MARKUP}", draw: [])'.encode())
    assert (visitor.text("#name"), visitor.text("#about")) == (f"a{MARKUP}", MARKUP)
    visitor.drop(MARKUP, CAPTURE[:-16] + block(1, MARKUP.encode(), len(MARKUP)))
    assert visitor.text("#notice").count(MARKUP) == 2, "the file's name, and its machine's"
    visitor.drop(MARKUP, b"")
    assert visitor.error() == f"{MARKUP}: the file is empty"
    assert page.locator("img, b").count() == elements


def test_a_bad_link_says_what_was_left_out(visitor: Visitor) -> None:
    visitor.visit(input="captures/gears.tram", machine="Onyx", split="amiga", size="0x0", frame=99, paused=1, utm="x")
    assert visitor.text("#notice").splitlines() == [
        "The link's split=amiga is left out: there is no such machine.",
        "The link's size=0x0 is left out: expected a number from 1 to 4096.",
        "It has no frame 99; this is its last.",
    ]
    assert visitor.link() == {"input": "captures/gears.tram", "machine": "re2", "paused": "1", "frame": "5"}
    visitor.visit(input="./")
    assert "the server sent a web page" in visitor.error()


def test_files_come_from_no_other_site(browser: Browser, folder: Path) -> None:
    asked = []

    class Other(PlainHandler):
        def do_GET(self) -> None:
            asked.append(self.path)
            super().do_GET()

    with serve(folder, Other) as other:

        class Own(PlainHandler):
            def do_GET(self) -> None:
                headers = {
                    "/moved": (302, "Location", f"{other}captures/gears.tram"),
                    "/huge": (200, "Content-Length", "3000000000"),
                }
                if self.path not in headers:
                    return super().do_GET()
                status, name, value = headers[self.path]
                self.send_response(status)
                self.send_header(name, value)
                self.send_header("Content-Type", "application/octet-stream")
                self.end_headers()

        with serve(folder, Own) as own, browser.new_page() as page:
            visitor = Visitor(page, own)
            for name, cause in [
                (f"{other}captures/gears.tram", "only from its own site"),
                (f"{other.removeprefix('http:')}captures/gears.tram", "only from its own site"),
                ("moved", "sent it on to another site"),
                ("huge", "larger than the player's limit of 2 GB"),
            ]:
                visitor.visit(input=name)
                assert cause in visitor.error()
    assert asked == []
