#!/usr/bin/env python3
"""Print a table of how many times faster than real time each demo plays on each machine.

    demos.py target/release/tramline [--frames 60] [--size 768x576] [--machines ID ...]

Real time is what `--pace` keeps: emulated time, with swaps on the retrace. The first frame, which loads the demo's
textures, is left out.
"""

import argparse
import json
import subprocess
import time
from pathlib import Path

DEMOS = ["terrain", "volume", "video", "shadows", "chrome", "gallery"]


def play(tramline: str, demo: str, machine: str, size: str, frames: int, *flags: str) -> tuple[float, float]:
    """Seconds on the emulated machine, and on this one."""
    start = time.perf_counter()
    command = [tramline, "render", demo, "-m", machine, "--size", size, "--frames", str(frames), "--json", *flags]
    report = subprocess.check_output(command)
    totals = json.loads(report)["totals"]
    return totals["emulated_seconds"] + totals["retrace_wait_seconds"], time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tramline")
    parser.add_argument("--frames", type=int, default=60)
    parser.add_argument("--size", default="768x576")
    parser.add_argument("--machines", nargs="+")
    args = parser.parse_args()

    profiles = Path(__file__).parents[2].glob("machines/*.ron")
    print("| Machine | " + " | ".join(f"`{demo}`" for demo in DEMOS) + " |\n|---|" + "--:|" * len(DEMOS))
    for machine in args.machines or sorted(profile.stem for profile in profiles if profile.stem != "reference"):
        speeds = []
        for demo in DEMOS:
            first, whole = (play(args.tramline, demo, machine, args.size, frames) for frames in (1, 1 + args.frames))
            speeds.append(f"{(whole[0] - first[0]) / (whole[1] - first[1]):.1f}")
        print(f"| `{machine}` | " + " | ".join(speeds) + " |", flush=True)


if __name__ == "__main__":
    main()
