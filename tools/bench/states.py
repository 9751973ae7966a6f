#!/usr/bin/env python3
"""Time each state of states.c on Mesa llvmpipe and on Tramline, turn about. It needs an X display.

    xvfb-run -a states.py target/release/tramline [--machine ir] [--seconds 0.5] [--rounds 3] [--only NAME ...]

`cost` is the time of a frame over that of the first state, plain trilinear texturing, both on Tramline.
"""

import argparse
import statistics
import subprocess
import tempfile
from pathlib import Path

from race import frames_per_second


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tramline")
    parser.add_argument("--machine", default="ir")
    parser.add_argument("--seconds", default="0.5")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--only", nargs="+")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        binary, source = Path(scratch, "states"), Path(__file__).with_name("states.c")
        subprocess.run(["gcc", "-O2", source, "-o", binary, "-lGL", "-lX11", "-lm"], check=True)
        launcher = [args.tramline, "run", "--machine", args.machine, "--"]
        plain = 0.0
        print(f"{'state':<16}{'llvmpipe':>10}{'tramline':>10}{'ratio':>8}{'cost':>7}")
        for name in args.only or subprocess.check_output([binary], text=True).split():
            command = [str(binary), name, args.seconds]
            rounds = [
                (frames_per_second(command, on_mesa=True), frames_per_second([*launcher, *command], on_mesa=False))
                for _ in range(args.rounds)
            ]
            mesa, ours = (statistics.median(side) for side in zip(*rounds, strict=True))
            plain = plain or ours
            ratio, cost = (f"{a / b:.2f}" if a and b else "-" for a, b in ((ours, mesa), (plain, ours)))
            print(f"{name:<16}{mesa:>10.1f}{ours:>10.1f}{ratio:>8}{cost:>7}", flush=True)


if __name__ == "__main__":
    main()
