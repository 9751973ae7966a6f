#!/usr/bin/env python3
"""Show what more threads gain, peak memory beside Mesa llvmpipe's, and what ten times the work costs.

    scaling.py target/release/tramline [--machine ir] [--threads 2] [--seconds 1] [--rounds 3]

Needs gcc and Debian's libosmesa6-dev.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

from contest import arguments, build


class Run(NamedTuple):
    output: str
    seconds: float
    peak_mb: float

    def frame_rate(self) -> float:
        return float(self.output.split("\t")[0])


def measure(command: list[str]) -> Run:
    """The peak is the resident memory of the largest process."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"failed: {' '.join(command)}")
        return Run(process.communicate()[0], time.perf_counter() - start, usage.ru_maxrss / 1024)


def tenfold(label: str, small: list[str], large: list[str], rounds: int) -> None:
    pairs = [(measure(small), measure(large)) for _ in range(rounds)]
    cost = statistics.median(more.seconds / less.seconds for less, more in pairs)
    print(f"{label}: {cost:.1f} times the time, and {pairs[0][0].peak_mb:.0f} to {pairs[0][1].peak_mb:.0f} MB")


def main() -> None:
    parser = arguments(__doc__, seconds="1")
    parser.add_argument("--threads", default="2")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        workloads, crowd = (build(name, scratch, "-lOSMesa", "-lm") for name in ("workloads", "crowd"))
        run = [args.tramline, "run", "--machine", args.machine]
        print(f"{'workload':<12}{'gain':>6}{'llvmpipe MB':>13}{'tramline MB':>13}")
        for name in measure([workloads]).output.split():
            command = [workloads, name, args.seconds]
            launchers = [[*run, "--threads", threads, "--"] for threads in ("1", args.threads)]
            rounds = [[measure([*launcher, *command]) for launcher in launchers] for _ in range(args.rounds)]
            gain = statistics.median(many.frame_rate() / one.frame_rate() for one, many in rounds)
            peak = max(many.peak_mb for _, many in rounds)
            print(f"{name:<12}{gain:>6.2f}{measure(command).peak_mb:>13.0f}{peak:>13.0f}", flush=True)

        small, large = ([*run, "--", crowd, triangles, "1"] for triangles in ("1000000", "10000000"))
        tenfold("1 to 10 million triangles in a frame", small, large, args.rounds)
        for frames in ("100", "1000"):
            measure([*run, "--capture", f"{scratch}/{frames}.tram", "--", crowd, "2000", frames])
        small, large = (
            [args.tramline, "render", f"{scratch}/{frames}.tram", "-o", f"{scratch}/last.png"] for frames in (100, 1000)
        )
        tenfold("100 to 1,000 frames in a capture", small, large, args.rounds)


if __name__ == "__main__":
    main()
