"""Print a table of each demo's frame rate: on the machine, in the browser player, and natively on one thread.

    target/python/bin/python tools/bench/player.py target/release/tramline target/web [--frames 60]

The machine's rate has swaps on the retrace. The player is the whole page in headless Chromium, with the pace off, so
it stops at 60 frames a second. The first frames, in which textures load and workers start, are left out.
"""

import argparse
from pathlib import Path

from browser import chromium, serve
from demos import DEMOS, play
from playwright.sync_api import Browser

WARM_UP_FRAMES = 40

SECONDS_BETWEEN_FRAMES = """([first, last]) => new Promise((resolve, reject) => {
  const [number, error] = ["#frame-number", "#error p"].map((selector) => document.querySelector(selector));
  let start;
  new MutationObserver(() => {
    if (error.textContent) reject(error.textContent);
    if (+number.textContent === first) start ??= performance.now();
    if (+number.textContent === last) resolve((performance.now() - start) / 1000);
  }).observe(document.querySelector("#player"), { childList: true, subtree: true });
})"""


def browser_seconds(browser: Browser, address: str, frames: tuple[int, int], cores: int) -> float:
    with browser.new_page() as page:
        page.add_init_script(f"Object.defineProperty(navigator, 'hardwareConcurrency', {{ value: {cores} }})")
        page.goto(address)
        return float(page.evaluate(SECONDS_BETWEEN_FRAMES, list(frames)))


def quickest(tramline: str, demo: str, machine: str, size: str, frames: int) -> tuple[float, float]:
    """Start-up varies by more than some demos' frames take, so this is the best of three runs."""
    return min(play(tramline, demo, machine, size, frames, "--threads", "1") for _ in range(3))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tramline")
    parser.add_argument("site", type=Path, help="a folder from tools/web")
    parser.add_argument("--frames", type=int, default=60)
    parser.add_argument("--size", default="640x480")
    parser.add_argument("--machine", default="indigo2-high")
    parser.add_argument("--demos", nargs="+", default=DEMOS)
    args = parser.parse_args()

    span = (WARM_UP_FRAMES, WARM_UP_FRAMES + args.frames)
    print("| Demo | The machine | Browser, one worker | Browser, two | Native, one thread |\n|---|" + "--:|" * 4)
    with serve(args.site) as site, chromium() as browser:
        for demo in args.demos:
            start, end = (quickest(args.tramline, demo, args.machine, args.size, last) for last in span)
            emulated, native = end[0] - start[0], end[1] - start[1]
            address = f"{site}?input={demo}&machine={args.machine}&size={args.size}&pace=0"
            pages = [browser_seconds(browser, address, span, cores) for cores in (1, 2)]
            rates = " | ".join(f"{args.frames / seconds:.1f}" for seconds in (emulated, *pages, native))
            print(f"| `{demo}` | {rates} |", flush=True)


if __name__ == "__main__":
    main()
