#!/usr/bin/env python3
"""Survey a changed profile under --pace, and see whether `verify --fit` finds the changes. It needs an X display.

    xvfb-run -a fit.py target/release/tramline [--keep RESULTS]

The survey runs on Tramline, so this tests the fit and says nothing of any real board. It fails if a quirk is missed or
wrongly switched, or if a rate is missed by more than 15%.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

TOLERANCE = 0.15
PROFILES = Path(__file__).with_name("fit")
CONSTANTS = [("raster", "fragment_cycles"), ("geometry", "vertex_cycles"), ("download", "mb_s")]


def sheet(tramline: str, profile: Path) -> Any:
    return json.loads(subprocess.check_output([tramline, "machines", profile, "--json"]))


def constant(machine: Any, key: tuple[str, str]) -> float:
    return next(float(figure["value"]) for figure in machine["figures"] if (figure["section"], figure["name"]) == key)


def survey(tramline: str, scratch: Path) -> Path:
    source, binary, results = (scratch / name for name in ("survey.c", "survey", "results.txt"))
    subprocess.run([tramline, "survey", "-o", source], check=True, capture_output=True)
    subprocess.run(["cc", source, "-o", binary, "-lGL", "-lX11", "-lm"], check=True)
    paced: list[str | Path] = [
        tramline,
        "run",
        "--quiet",
        "--pace",
        "--machine",
        PROFILES / "changed.ron",
        "--",
        binary,
    ]
    start = time.monotonic()
    results.write_bytes(subprocess.check_output(paced))
    print(f"The survey took {time.monotonic() - start:.0f} s, and printed {results.stat().st_size} bytes.")
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tramline")
    parser.add_argument("--keep", metavar="RESULTS", help="copy the survey's results here")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        results, profile = survey(args.tramline, Path(scratch)), Path(scratch, "fitted.ron")
        if args.keep:
            shutil.copy(results, args.keep)
        verify = [args.tramline, "verify", results, "--machine", PROFILES / "slow.ron", "--json", "--fit", profile]
        subprocess.run(verify, check=True, stdout=subprocess.DEVNULL)
        slow, changed, fitted = (
            sheet(args.tramline, path) for path in (PROFILES / "slow.ron", PROFILES / "changed.ron", profile)
        )

    print(f"{'constant':<26}{'was':>8}{'changed':>9}{'fitted':>9}{'error':>8}")
    errors = []
    for key in CONSTANTS:
        was, true, found = (constant(machine, key) for machine in (slow, changed, fitted))
        errors.append(found / true - 1)
        print(f"{'.'.join(key):<26}{was:>8g}{true:>9g}{found:>9g}{errors[-1]:>+8.1%}")
    true_quirks, found_quirks = (sorted(set(slow["quirks"]) ^ set(other["quirks"])) for other in (changed, fitted))
    print(f"quirks switched: {', '.join(true_quirks)}; found: {', '.join(found_quirks)}")
    if true_quirks != found_quirks or max(map(abs, errors)) > TOLERANCE:
        sys.exit("missed")


if __name__ == "__main__":
    main()
