"""Measures speed and memory on plain PDFs repeated to many distinct files. Linux only.

.venv/bin/python scripts/benchmark.py NOTICE.pdf...
"""

import argparse
import compileall
import os
import platform
import resource
import subprocess
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

COMMAND = [sys.executable, "-m", "jse_notices"]
PDFPLUMBER = """
import pathlib, sys, pdfplumber
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    with pdfplumber.open(path) as pdf:
        [page.extract_text() for page in pdf.pages]
"""
PDFIUM = """
import pathlib, sys, pypdfium2
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    pdf = pypdfium2.PdfDocument(path)
    [page.get_textpage().get_text_range() for page in pdf]
    pdf.close()
"""


class Cost(NamedTuple):
    """Of a command and its workers, start-up included. `peak_mb` is that of the largest process."""

    wall: float
    cpu: float
    peak_mb: float


def measure(label: str, files: int, *command: str | Path) -> Cost:
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    usage: resource.struct_rusage
    _, status, usage = os.wait4(process.pid, 0)
    cost = Cost(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
    if status:
        sys.exit(f"{label} failed: {process.communicate()[1].decode()}")
    per_file = f"{cost.wall / files * 1000:.2f} | {cost.cpu / files * 1000:.2f}"
    print(f"| {label} | {files} | {cost.wall:.2f} | {per_file} | {cost.peak_mb:.0f} |", flush=True)
    return cost


def make_copies(originals: list[bytes], folder: Path, count: int) -> Path:
    folder.mkdir()
    for index, data in zip(range(count), cycle(originals)):
        (folder / f"{index:05}.pdf").write_bytes(data + f"\n% copy {index}\n".encode())
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pdfs", nargs="+", type=Path, help="notices that come out verified")
    parser.add_argument("--files", type=int, default=1000, help="the small run; the large one is ten times that")
    arguments = parser.parse_args()
    few, many = arguments.files, arguments.files * 10
    originals = [path.read_bytes() for path in arguments.pdfs]
    # As pip does for an installed package, and has done for the other two.
    compileall.compile_dir(Path(__file__).parent.parent / "src", quiet=1)
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Run | Files | Wall s | Wall ms a file | CPU ms a file | Peak MB |\n|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        small, large = (make_copies(originals, Path(scratch, str(count)), count) for count in (few, many))
        plumber = measure("pdfplumber `extract_text`", few, sys.executable, "-c", PDFPLUMBER, small)
        measure("PDFium bare text", few, sys.executable, "-c", PDFIUM, small)
        one = measure("`parse --jobs 1`", few, *COMMAND, "parse", small, "--jobs", "1")
        two = measure("`parse --jobs 2`", few, *COMMAND, "parse", small, "--jobs", "2")
        scaled = measure("`parse --jobs 2`", many, *COMMAND, "parse", large, "--jobs", "2")
        ingest: list[str | Path] = [*COMMAND, "ingest", large, "--db", Path(scratch, "archive.db"), "--jobs", "2"]
        first, again = measure("`ingest`, first", many, *ingest), measure("`ingest`, unchanged", many, *ingest)
    print("\n| Measure | Result | Target |\n|---|--:|---|")
    for name, result, target in [
        ("CPU time against pdfplumber's", f"{one.cpu / plumber.cpu:.1%}", "at most 10%"),
        ("Two workers against one", f"{one.wall / two.wall:.2f}x", "at least 1.7x"),
        ("Time a notice, at ten times the files", f"{scaled.wall / 10 / two.wall - 1:+.0%}", "within 20%"),
        ("Peak memory, at ten times the files", f"{scaled.peak_mb / two.peak_mb - 1:+.0%}", "within 20%"),
        ("Largest process", f"{max(c.peak_mb for c in (one, two, scaled, first, again)):.0f} MB", "under 300 MB"),
        ("Unchanged ingest against the first", f"{again.wall / first.wall:.1%}", "under 2%"),
    ]:
        print(f"| {name} | {result} | {target} |")


if __name__ == "__main__":
    main()
