#!/usr/bin/env python3
"""Time glxgears and some xscreensaver hacks at 1280x1024 on Mesa llvmpipe and on Tramline, turn about.

    xvfb-run -a -s '-screen 0 1280x1024x24' programs.py target/release/tramline [--machine vpro-v12] [HACK ...]

Needs gcc and Debian's mesa-utils, xscreensaver-gl and xscreensaver-gl-extra.
"""

import argparse
import statistics
import subprocess
import tempfile
from pathlib import Path

from race import frames_per_second

TEXTURED_HACKS = ["atlantis", "atunnel", "lament", "glplanet", "cage"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tramline")
    parser.add_argument("hacks", nargs="*", default=TEXTURED_HACKS)
    parser.add_argument("--machine", default="vpro-v12")
    parser.add_argument("--seconds", default="1.5")
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        shim, source = Path(scratch, "swaps.so"), Path(__file__).with_name("swaps.c")
        subprocess.run(["gcc", "-O2", "-shared", "-fPIC", source, "-o", shim, "-ldl"], check=True)
        launcher = [args.tramline, "run", "--machine", args.machine, "--"]
        counted = ["env", f"LD_PRELOAD={shim}", f"SWAP_SECONDS={args.seconds}"]
        hacks = [[f"/usr/libexec/xscreensaver/{hack}", "-window", "-delay", "0"] for hack in args.hacks]
        print(f"{'program':<16}{'llvmpipe':>10}{'tramline':>10}{'ratio':>8}")
        for program in [["glxgears"], *hacks]:
            command = [*counted, *program, "-geometry", "1280x1024+0+0"]
            rounds = [
                (frames_per_second(command, on_mesa=True), frames_per_second([*launcher, *command], on_mesa=False))
                for _ in range(args.rounds)
            ]
            mesa, ours = (statistics.median(side) for side in zip(*rounds, strict=True))
            print(f"{Path(program[0]).name:<16}{mesa:>10.1f}{ours:>10.1f}{ours / mesa:>8.2f}", flush=True)


if __name__ == "__main__":
    main()
