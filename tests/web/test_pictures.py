"""The player draws what the native build draws, to the bit."""

import json
from pathlib import Path

import pytest
from harness import FORMATS, TRAMLINE, Visitor, native_hash, picture_hash, run

MACHINES = ["indigo2-high", "ir", "vpro-v12"]
BUILT_IN = json.loads(run(TRAMLINE, "demos", "--json"))
CAPTURES = [capture.name for capture in sorted(FORMATS.glob("v*/*.tram"))] + ["lagoon.tram"]


def assert_as_native(visitor: Visitor, scratch: Path, source: object, *flags: str) -> None:
    """Compares the first frames on each machine: on the canvas, in emulated time and, for the last, at full depth."""
    for machine in MACHINES:
        command = ["render", source, "--machine", machine, "--frames", 3, *flags, "--json", "-o", scratch / "%d.png"]
        frames = json.loads(run(TRAMLINE, *command))["frames"]
        visitor.choose(machine)
        for number, frame in enumerate(frames, 1):
            if visitor.frame() != number:
                visitor.click("Restart" if number == 1 else "Step forward")
            assert visitor.frame() == number
            assert visitor.hash() == picture_hash(scratch / f"{number}.png"), f"frame {number} on {machine}"
            milliseconds = float(visitor.text("#left-caption .time").split()[0])
            assert milliseconds == pytest.approx(1000 * frame["emulated_seconds"], abs=0.051)
        assert visitor.save().read_bytes() == (scratch / f"{len(frames)}.png").read_bytes(), machine
        if len(frames) > 1:
            visitor.click("Restart")


@pytest.mark.parametrize("demo", [entry["name"] for entry in BUILT_IN if entry["kind"] == "demo"])
def test_every_demo(visitor: Visitor, tmp_path: Path, demo: str) -> None:
    visitor.visit(input=demo, size="320x240", paused=1)
    assert_as_native(visitor, tmp_path, demo, "--size", "320x240")


@pytest.mark.parametrize("capture", CAPTURES)
def test_a_capture_of_each_version(visitor: Visitor, folder: Path, tmp_path: Path, capture: str) -> None:
    visitor.visit(input=f"captures/{capture}", paused=1)
    assert_as_native(visitor, tmp_path, folder / "captures" / capture)


def test_every_scene_on_the_machine_that_shows_it(visitor: Visitor, tmp_path: Path) -> None:
    visitor.visit(input="ramp")
    for scene in (entry for entry in BUILT_IN if entry["kind"] == "scene"):
        address = f"?input={scene['name']}&paused=1"
        visitor.page.evaluate("to => history.pushState(0, '', to) ?? dispatchEvent(new Event('popstate'))", address)
        visitor.settle()
        assert visitor.hash() == native_hash(tmp_path, scene["name"], scene["shown_on"] or "indigo2-high"), address


def test_a_capture_whose_records_outgrow_the_decoders_window(visitor: Visitor, folder: Path, tmp_path: Path) -> None:
    # Arrays under 1 KB stay among the records, so these make 45 MB of them. Each frame has its own colour.
    (tmp_path / "long.ron").write_text("""Scene(size: (32, 32), frames: 45, define: {row: Ramp(S, [0, 1])}, draw: [
        ClearColor(Sweep(0, 1), 0, 0, 1), Clear(COLOR_BUFFER_BIT),
        Repeat(1000, DrawPixels(250, 1, RGBA, UNSIGNED_BYTE, row)),
    ])""")
    run(TRAMLINE, "render", tmp_path / "long.ron", "--capture", folder / "long.tram", "-o", tmp_path / "last.png")
    visitor.visit(input="long.tram", paused=1, frame=45)
    assert visitor.hash() == picture_hash(tmp_path / "last.png")


@pytest.mark.parametrize("name", ["quadrants.rgb", "quadrants.png", "quadrants.ron"])
def test_dropped_images_and_scenes(visitor: Visitor, tmp_path: Path, name: str) -> None:
    visitor.visit(input="ramp")
    visitor.drop(name, (FORMATS / "v1" / name).read_bytes())
    visitor.press("Space")
    assert visitor.hash() == native_hash(tmp_path, FORMATS / "v1" / name, "indigo2-high", visitor.frame())


TAKE_TURNS = """async ([name, machine, last]) => {
  const [{ Side }, { compile }] = await Promise.all([import("./side.js"), import("./emulator.js")]);
  const side = new Side(await compile(), { request: { call: "open-built-in", name, size: [160, 120] } });
  const [request, { signal }] = [{ call: "approach", machine, without: "", overlay: false }, new AbortController()];
  await side.grow({ ...request, frame: 1 }, signal);
  const frames = Array.from({ length: last }, (_, index) => side.still({ ...request, frame: index + 1 }, signal));
  const describe = async ({ attachments, statistics }) => {
    const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", attachments[0]));
    return [Array.from(digest), statistics];
  };
  return [side.size, await Promise.all((await Promise.all(frames)).map(describe))];
}"""


# Each leaves something from one frame to the next: half a texture, a shadow map, or the accumulation buffer.
@pytest.mark.parametrize(("demo", "machine"), [("video", "ir"), ("shadows", "ir"), ("chrome", "indigo2-high")])
def test_workers_that_take_turns_agree_with_one(visitor: Visitor, tmp_path: Path, demo: str, machine: str) -> None:
    command = ["render", demo, "--machine", machine, "--size", "160x120", "--frames", 5, "-o", tmp_path / "%d.png"]
    frames = json.loads(run(TRAMLINE, *command, "--json"))["frames"]
    visitor.visit(input="ramp")
    workers, stills = visitor.page.evaluate(TAKE_TURNS, [demo, machine, len(frames)])
    assert workers == 2
    assert [bytes(digest).hex() for digest, _ in stills] == [picture_hash(tmp_path / f"{n}.png") for n in range(1, 6)]
    for field in ["emulated_seconds", "retrace_wait_seconds", "fragments", "texture_bytes_downloaded"]:
        assert [statistics[field] for _, statistics in stills] == pytest.approx([frame[field] for frame in frames])
