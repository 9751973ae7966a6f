#!/usr/bin/env python3
"""Run Debian's xscreensaver GL hacks on Tramline and on the system's OpenGL, and make contact sheets of both.

    tools/conformance/screensavers.py target/release/tramline OUT [--machine vpro-v12] [--only NAME ...]

Needs xscreensaver-gl, xscreensaver-gl-extra, xvfb, fontconfig and imagemagick. Some hacks fetch text or pictures, so each runs
with no network, which needs unprivileged user namespaces or root. The system's pictures in OUT are reused.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

HACKS = Path("/usr/libexec/xscreensaver")
NEED_THE_NETWORK = {"sonar", "mapscroller"}
SIZE = "400x300"
# Many hacks fade in, so a picture is taken late, and again while it is blank.
FIRST_LOOK_SECONDS, LAST_LOOK_SECONDS = 3.0, 15.0
PAIRS_ON_A_SHEET = 32


def installed_hacks() -> list[str]:
    files = subprocess.check_output(["dpkg", "-L", "xscreensaver-gl", "xscreensaver-gl-extra"], text=True).split()
    names = {Path(file).name for file in files if Path(file).parent == HACKS}
    return sorted(name for name in names - NEED_THE_NETWORK if "." not in name and "xscreensaver" not in name)


@contextmanager
def running(
    command: list[str], env: dict[str, str] | None = None, log: int | None = None
) -> Iterator[subprocess.Popen[str]]:
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, stderr=log, text=True) as process:
        try:
            yield process
        finally:
            process.terminate()


def shows_a_picture(picture: Path, env: dict[str, str]) -> bool:
    subprocess.run(["import", "-silent", "-window", "root", picture], env=env, check=True)
    # The window's border would pass for a second colour.
    return int(subprocess.check_output(["convert", picture, "-shave", "2x2", "-format", "%k", "info:"])) > 1


def draws(launcher: list[str], hack: str, picture: Path, env: dict[str, str]) -> bool:
    """Whether the hack keeps running and puts more than one colour on the screen. Its messages go beside the picture."""
    offline = ["unshare", "--net"] + (["--map-current-user"] if os.geteuid() else [])
    command = [*offline, *launcher, str(HACKS / hack), "-window", "-geometry", f"{SIZE}+0+0"]
    with picture.with_suffix(".log").open("w") as log, running(command, env, log.fileno()) as process:
        deadline = time.monotonic() + LAST_LOOK_SECONDS
        time.sleep(FIRST_LOOK_SECONDS)
        while not (drawn := shows_a_picture(picture, env)) and process.poll() is None and time.monotonic() < deadline:
            time.sleep(1)
        return drawn and process.poll() is None


def make_sheets(hacks: list[str], out: Path) -> None:
    for number, start in enumerate(range(0, len(hacks), PAIRS_ON_A_SHEET), 1):
        tiles = []
        for hack in hacks[start : start + PAIRS_ON_A_SHEET]:
            tiles += ["-label", hack, str(out / "tramline" / f"{hack}.png")]
            tiles += ["-label", "(system)", str(out / "system" / f"{hack}.png")]
        font = subprocess.check_output(["fc-match", "--format", "%{file}", "sans"], text=True)
        layout = ["-font", font, "-tile", "8x", "-geometry", "240x180+2+2"]
        subprocess.run(["montage", *tiles, *layout, out / f"sheet-{number}.png"], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tramline")
    parser.add_argument("out", type=Path)
    parser.add_argument("--machine", default="vpro-v12")
    parser.add_argument("--only", nargs="+", metavar="NAME")
    args = parser.parse_args()
    hacks = [hack for hack in installed_hacks() if not args.only or hack in args.only]
    for side in ("tramline", "system"):
        (args.out / side).mkdir(parents=True, exist_ok=True)

    blank = []
    server = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", f"{SIZE}x24"]
    with tempfile.TemporaryDirectory() as home, running(server) as xvfb:
        assert xvfb.stdout
        Path(home, ".xscreensaver").write_text("textMode: date\ngrabDesktopImages: False\nchooseRandomImages: False\n")
        env = os.environ | {"DISPLAY": f":{xvfb.stdout.readline().strip()}", "HOME": home}
        env["PATH"] += f":{HACKS}"
        launcher = [args.tramline, "run", "--machine", args.machine, "--"]
        for hack in hacks:
            if not (theirs := args.out / "system" / f"{hack}.png").exists():
                draws([], hack, theirs, env)
            if not draws(launcher, hack, args.out / "tramline" / f"{hack}.png", env):
                blank.append(hack)
                print(f"{hack} does not draw", flush=True)
    make_sheets(hacks, args.out)
    print(f"{len(hacks) - len(blank)} of {len(hacks)} hacks draw on {args.machine}")
    sys.exit(bool(blank))


if __name__ == "__main__":
    main()
