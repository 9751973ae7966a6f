#!/usr/bin/env python3
"""For each workload of workloads.c, show what more threads gain, and peak memory beside Mesa llvmpipe's.

    scaling.py target/release/tramline [--threads 2] [--seconds 1] [--rounds 3]

Needs gcc and Debian's libosmesa6-dev.
"""

import argparse
import os
import statistics
import subprocess
import tempfile
from pathlib import Path


def measure(command: list[str]) -> tuple[float, float]:
    """Frames a second, and the peak resident memory in MB of the largest process."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        _, _, usage = os.wait4(process.pid, 0)
        return float(process.communicate()[0].split("\t")[0]), usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tramline")
    parser.add_argument("--threads", default="2")
    parser.add_argument("--seconds", default="1")
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        binary, source = Path(scratch, "workloads"), Path(__file__).with_name("workloads.c")
        subprocess.run(["gcc", "-O2", source, "-o", binary, "-lOSMesa", "-lm"], check=True)
        print(f"{'workload':<12}{'gain':>6}{'llvmpipe MB':>13}{'tramline MB':>13}")
        for name in subprocess.check_output([binary], text=True).split():
            command = [str(binary), name, args.seconds]
            launchers = [[args.tramline, "run", "--threads", threads, "--"] for threads in ("1", args.threads)]
            rounds = [[measure([*launcher, *command]) for launcher in launchers] for _ in range(args.rounds)]
            gain = statistics.median(many[0] / one[0] for one, many in rounds)
            peak = max(many[1] for _, many in rounds)
            print(f"{name:<12}{gain:>6.2f}{measure(command)[1]:>13.0f}{peak:>13.0f}", flush=True)


if __name__ == "__main__":
    main()
