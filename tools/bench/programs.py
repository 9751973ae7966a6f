#!/usr/bin/env python3
"""Time glxgears and some xscreensaver hacks at 1280x1024 on Mesa llvmpipe and on Tramline, turn about.

    xvfb-run -a -s '-screen 0 1280x1024x24' programs.py target/release/tramline [--machine vpro-v12] [HACK ...]

Needs gcc and Debian's mesa-utils, xscreensaver-gl and xscreensaver-gl-extra.
"""

import tempfile
from pathlib import Path

from contest import arguments, build, turn_about

TEXTURED_HACKS = ["atlantis", "atunnel", "lament", "glplanet", "cage"]


def main() -> None:
    parser = arguments(__doc__, seconds="1.5", machine="vpro-v12")
    parser.add_argument("hacks", nargs="*", default=TEXTURED_HACKS)
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        shim = build("swaps", scratch, "-shared", "-fPIC", "-ldl")
        counted = ["env", f"LD_PRELOAD={shim}", f"SWAP_SECONDS={args.seconds}"]
        hacks = [[f"/usr/libexec/xscreensaver/{hack}", "-window", "-delay", "0"] for hack in args.hacks]
        print(f"{'program':<16}{'llvmpipe':>10}{'tramline':>10}{'ratio':>8}")
        for program in [["glxgears"], *hacks]:
            command = [*counted, *program, "-geometry", "1280x1024+0+0"]
            mesa, ours = turn_about(args, command, command)
            print(f"{Path(program[0]).name:<16}{mesa:>10.1f}{ours:>10.1f}{ours / mesa:>8.2f}", flush=True)


if __name__ == "__main__":
    main()
