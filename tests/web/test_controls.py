"""Clicks, keys, touch and links."""

from pathlib import Path

from harness import GEARS, Visitor, native_hash, picture_hash, run
from playwright.sync_api import expect


def test_clicks_step_play_and_start_again(visitor: Visitor, tmp_path: Path) -> None:
    visitor.visit(input="captures/gears.tram", machine="o2", paused=1, frame=4)
    assert visitor.text(".counter").strip() == "Frame 4 of 5"
    for button, frame in [("Step back", 3), ("Step forward", 4), ("Step forward", 5), ("Step forward", 1)]:
        visitor.click(button)
        assert (visitor.frame(), visitor.hash()) == (frame, native_hash(tmp_path, GEARS, "o2", frame))
    visitor.page.get_by_label("Frame", exact=True).fill("3")
    visitor.settle()
    assert visitor.frame() == 3
    visitor.click("Restart")
    assert visitor.frame() == 1

    visitor.click("Play")
    expect(visitor.page.locator("#frame-number")).not_to_have_text("1")
    visitor.click("Pause")
    assert visitor.hash() == native_hash(tmp_path, GEARS, "o2", visitor.frame())


def test_quirks_switch_off_together_and_one_by_one(visitor: Visitor, tmp_path: Path) -> None:
    visitor.visit(input="ramp", machine="indigo2-high")
    banded = visitor.hash()
    for label, without in [("Quirks", "all"), ("narrow-tram", "narrow-tram")]:
        visitor.page.get_by_label(label, exact=True).click()
        visitor.settle()
        assert banded != visitor.hash() == native_hash(tmp_path, "ramp", "indigo2-high", 1, "--without", without)
        assert visitor.link()["without"] == without
        visitor.page.get_by_label(label, exact=True).click()
        visitor.settle()
        assert visitor.hash() == banded


def test_the_wipe_shows_two_machines_and_follows_a_drag(visitor: Visitor, tmp_path: Path) -> None:
    page = visitor.page
    visitor.visit(input="ramp", machine="indigo2-high")
    page.get_by_label("Wipe to a second machine").click()
    page.get_by_label("Machine right of the wipe").select_option("ir")
    visitor.settle()
    for side, machine in [("left", "indigo2-high"), ("right", "ir")]:
        assert visitor.hash(side) == native_hash(tmp_path, "ramp", machine)
        (tmp_path / "native.png").rename(tmp_path / f"{side}.png")
    assert len(page.workers) == 2, "each side draws off the page's thread"

    box = page.locator("#picture").bounding_box()
    assert box
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 5)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 4, box["y"] + 5)
    page.mouse.up()
    expect(page.locator("#right")).to_have_css("clip-path", "inset(0px 0px 0px 25%)")
    left = ["(", tmp_path / "left.png", "-crop", "25x100%+0+0", ")"]
    run("convert", tmp_path / "right.png", *left, "-composite", tmp_path / "both.png")
    assert picture_hash(visitor.save()) == picture_hash(tmp_path / "both.png")


def test_the_viewers_keys_and_a_link_that_keeps_what_they_did(visitor: Visitor) -> None:
    visitor.visit(input="video", machine="ir", size="160x120", paused=1)
    visitor.press("ArrowLeft", "w", "ArrowUp", "]", "]", "[", "l", ".", ".", ".", ",", "p", "o")
    state = {"input": "video", "machine": "re2", "split": "o2", "wipe": "55", "without": "all", "size": "160x120"}
    state |= {"pace": "0", "overlay": "1", "paused": "1", "frame": "3"}
    assert visitor.link() == state
    shown = [visitor.hash("left"), visitor.hash("right"), visitor.text("#overlays")]

    visitor.page.reload()
    visitor.settle()
    assert [visitor.hash("left"), visitor.hash("right"), visitor.text("#overlays")] == shown
    visitor.press("r", "h")
    assert visitor.frame() == 1
    assert visitor.page.is_visible("#help dl")
    visitor.press("Space")
    expect(visitor.page.locator("#frame-number")).not_to_have_text("1")


def test_controls_are_reached_by_tab_and_keep_their_own_keys(visitor: Visitor) -> None:
    visitor.visit(input="captures/gears.tram", machine="ir", split="o2", paused=1)
    reached = set()
    for _ in range(24):
        visitor.press("Tab")
        reached.add(visitor.page.evaluate("document.activeElement.id"))
    assert reached >= {"restart", "back", "play", "forward", "frame", "machine", "split", "rival", "wipe"}
    assert reached >= {"pace", "overlay", "quirks", "save", "copy", "open"}
    for control, key in [("#wipe", "ArrowRight"), ("#overlay", "Space"), ("#forward", "Enter")]:
        visitor.page.focus(control)
        visitor.press(key)
    expected = {"machine": "ir", "wipe": "51", "overlay": "1", "paused": "1", "frame": "2"}
    assert visitor.link().items() >= expected.items()


def test_the_overlay_shows_one_machine_thrashing(visitor: Visitor) -> None:
    visitor.visit(input="gallery", split="indigo2-high-tram", size="160x120", paused=1, frame=3)
    assert not visitor.page.is_visible("#left-overlay")
    visitor.page.get_by_label("TRAM overlay").click()
    visitor.settle()
    assert visitor.text("#left-overlay .usage").endswith("of 1 MB")
    assert "evicted" in visitor.text("#left-overlay .alarm")
    assert visitor.text("#right-overlay li") == "0 bytes loaded, 0 evicted"
    assert visitor.hash("left-overlay canvas") != visitor.hash("right-overlay canvas")


def test_a_phone_needs_only_touch_and_never_scrolls_sideways(phone: Visitor) -> None:
    page = phone.page
    phone.visit(input="captures/gears.tram", machine="indigo2-max-tram", paused=1)
    for control in ["#split", "#forward", "#overlay"]:
        page.tap(control)
    phone.settle()
    box = page.locator("#picture").bounding_box()
    assert box
    page.tap("#picture", position={"x": 0.75 * box["width"], "y": 20})
    assert phone.link().items() >= {"split": "reference", "overlay": "1", "frame": "2", "wipe": "75"}.items()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    heights = "controls => controls.map((control) => control.offsetHeight).filter(Boolean)"
    assert min(page.locator("button, select, label").evaluate_all(heights)) >= 44


def test_the_gallery_opens_each_kind_of_input_and_back_returns(visitor: Visitor, tmp_path: Path) -> None:
    visitor.visit(input="ramp", size="160x120")
    for name, title in [("lagoon.tram", "lagoon.tram"), ("video", "video"), ("3d-no-perspective", None)]:
        visitor.page.locator("#gallery b").get_by_text(name, exact=True).click()
        visitor.settle()
        assert visitor.error() == ""
        assert title is None or visitor.text("#name") == title
    assert visitor.hash("right") == native_hash(tmp_path, "3d-no-perspective", "reference", visitor.frame())
    visitor.page.go_back()
    visitor.page.go_back()
    expect(visitor.page.locator("#name")).to_have_text("lagoon.tram")
    assert visitor.page.input_value("#machine") == "re2", "a capture plays on its own machine"
    assert visitor.page.locator("#demos img").evaluate_all("all => all.every((image) => image.naturalWidth > 0)")


def test_a_file_is_dropped_or_picked(visitor: Visitor, tmp_path: Path) -> None:
    visitor.visit(input="ramp")
    visitor.drop("dropped.tram", GEARS.read_bytes())
    visitor.click("Pause")
    visitor.choose("octane-mxi")
    assert visitor.hash() == native_hash(tmp_path, GEARS, "octane-mxi", visitor.frame())
    assert "input" not in visitor.link()
    assert "cannot carry a file of your own" in visitor.text("#notice")

    with visitor.page.expect_file_chooser() as chooser:
        visitor.click("Open a file…")
    chooser.value.set_files(GEARS)
    expect(visitor.page).to_have_title("gears.tram · Tramline")


def test_when_it_cannot_keep_the_pace_it_adds_a_worker_and_says_so(visitor: Visitor) -> None:
    # That is about 1,000 million fragments a second, which no two threads draw.
    visitor.page.add_init_script("Object.defineProperty(navigator, 'hardwareConcurrency', { value: 2 })")
    visitor.visit(input="volume", machine="ir4", size="1024x768")
    visitor.page.wait_for_event("worker")
    expect(visitor.page.get_by_text("This device cannot keep the machine's pace")).to_be_visible()
    visitor.press("p")
    assert not visitor.page.is_visible("#late")


def test_the_clock_holds_frames_and_does_not_race_after_a_delay(visitor: Visitor) -> None:
    visitor.visit(input="ramp")
    script = """async (times) => {
      const clock = new (await import("./clock.js")).Clock();
      return times.map((now) => [clock.show(now, 500) ?? clock.due, clock.speed()?.share ?? null]);
    }"""
    on_time = [[500, None], [1000, None], [1500, None], [2000, None], [2500, 1]]
    assert visitor.page.evaluate(script, [0, 520, 1000, 1500, 2000]) == on_time
    assert visitor.page.evaluate(script, [0, 1000, 2000]) == [[500, None], [1450, None], [2450, 0.5]]
