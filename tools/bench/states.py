#!/usr/bin/env python3
"""Time each state of states.c on Mesa llvmpipe and on Tramline, turn about. It needs an X display.

    xvfb-run -a states.py target/release/tramline [--machine ir] [--seconds 0.5] [--rounds 3] [--only NAME ...]

`cost` is the time of a frame over that of the first state, plain trilinear texturing, both on Tramline.
"""

import subprocess
import tempfile

from contest import arguments, build, turn_about


def main() -> None:
    parser = arguments(__doc__, seconds="0.5")
    parser.add_argument("--only", nargs="+")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        binary = build("states", scratch, "-lGL", "-lX11", "-lm")
        plain = 0.0
        print(f"{'state':<16}{'llvmpipe':>10}{'tramline':>10}{'ratio':>8}{'cost':>7}")
        for name in args.only or subprocess.check_output([binary], text=True).split():
            command = [binary, name, args.seconds]
            mesa, ours = turn_about(args, command, command)
            plain = plain or ours
            ratio, cost = (f"{a / b:.2f}" if a and b else "-" for a, b in ((ours, mesa), (plain, ours)))
            print(f"{name:<16}{mesa:>10.1f}{ours:>10.1f}{ratio:>8}{cost:>7}", flush=True)


if __name__ == "__main__":
    main()
