"""tools/web itself."""

import gzip
import subprocess
import sys
from pathlib import Path

from harness import GEARS, ROOT


def refusal(*arguments: object, environment: dict[str, str] | None = None) -> str:
    command = [sys.executable, str(ROOT / "tools/web"), *map(str, arguments)]
    done = subprocess.run(command, check=False, capture_output=True, text=True, env=environment)
    assert done.returncode == 2
    return done.stderr


def test_the_download_is_under_3_mb(folder: Path) -> None:
    files = [file for file in folder.rglob("*.*") if file.suffix != ".tram"]
    assert folder / "tramline.wasm" in files
    assert sum(len(gzip.compress(file.read_bytes(), 6)) for file in files) < 3_000_000


def test_bad_arguments_are_refused_before_anything_is_written(tmp_path: Path) -> None:
    site = tmp_path / "site"
    assert "there is no such file" in refusal("-o", site, tmp_path / "missing.tram")
    assert "not a capture" in refusal("-o", site, ROOT / "LICENSE-MIT")
    assert "another file in the gallery has this name" in refusal("-o", site, GEARS, GEARS)
    assert not site.exists()
    (tmp_path / "index.html").write_text("mine")
    assert "not from an earlier build" in refusal("-o", tmp_path)
    assert (tmp_path / "index.html").read_text() == "mine"


def test_without_a_toolchain_it_says_what_to_install(tmp_path: Path) -> None:
    message = refusal(environment={"PATH": str(tmp_path), "CARGO_TARGET_DIR": str(tmp_path)})
    assert "rustup target add wasm32-unknown-unknown" in message
    assert "install micromamba" in message
