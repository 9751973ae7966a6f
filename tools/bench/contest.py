"""What the benchmarks share: building a C program, and timing it on Mesa llvmpipe and on Tramline, turn about."""

import argparse
import statistics
import subprocess
import sys
from pathlib import Path


def arguments(description: str | None, seconds: str, machine: str = "ir") -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tramline")
    parser.add_argument("--machine", default=machine)
    parser.add_argument("--seconds", default=seconds)
    parser.add_argument("--rounds", type=int, default=3)
    return parser


def build(name: str, scratch: str, *flags: str) -> str:
    binary, source = Path(scratch, name), Path(__file__).with_name(f"{name}.c")
    subprocess.run(["gcc", "-O2", source, "-o", binary, *flags], check=True)
    return str(binary)


def frames_per_second(command: list[str], on_mesa: bool) -> float:
    done = subprocess.run(command, check=False, capture_output=True, text=True)
    lines = [line for line in done.stdout.splitlines() if "\t" in line]
    if done.returncode or not lines:
        sys.exit(f"{' '.join(command)} failed: {done.stderr.strip()[-300:]}")
    rate, renderer = lines[0].split("\t")
    if ("llvmpipe" in renderer) != on_mesa:
        sys.exit(f"the wrong library answered: {renderer}")
    return float(rate)


def turn_about(args: argparse.Namespace, theirs: list[str], ours: list[str]) -> tuple[float, float]:
    """The median frame rates of one command on llvmpipe, and of the other under `tramline run`."""
    launched = [args.tramline, "run", "--machine", args.machine, "--", *ours]
    rounds = [
        (frames_per_second(theirs, on_mesa=True), frames_per_second(launched, on_mesa=False))
        for _ in range(args.rounds)
    ]
    mesa, tramline = (statistics.median(side) for side in zip(*rounds, strict=True))
    return mesa, tramline
