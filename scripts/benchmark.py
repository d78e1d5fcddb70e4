"""Measures `parse_bytes` against PDFium's bare text, and with --scale the commands on many files. Linux only.

.venv/bin/python scripts/benchmark.py --real FOLDER --notices NOTICE... [--scale] [--scan PDF]
"""

import argparse
import compileall
import os
import platform
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import pypdfium2 as pdfium
from typesetting import by_libreoffice, by_reportlab
from varied_notices import varied_texts

from jse_notices import parse_bytes
from jse_notices.read.source import read_source

Typesetter = Callable[[list[str]], list[bytes]]

ROUNDS = 5
SCAN_JOBS = 8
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
# A process inherits its parent's peak memory, so a small one starts each command.
LAUNCHER = """
import resource, subprocess, sys, time
started = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
sys.exit(status)
"""


class Cost(NamedTuple):
    """Of a command and its workers, start-up included. `peak_mb` is that of the largest process."""

    wall: float
    cpu: float
    peak_mb: float


def measure(label: str, files: int, *command: str | Path) -> Cost:
    result = subprocess.run([sys.executable, "-c", LAUNCHER, *command], capture_output=True, text=True)
    if result.returncode:
        sys.exit(f"{label} failed: {result.stderr}")
    cost = Cost(*map(float, result.stdout.split()))
    per_file = f"{cost.wall / files * 1000:.2f} | {cost.cpu / files * 1000:.2f}"
    print(f"| {label} | {files} | {cost.wall:.2f} | {per_file} | {cost.peak_mb:.0f} |", flush=True)
    return cost


def make_copies(originals: list[bytes], folder: Path, count: int) -> Path:
    folder.mkdir()
    for index, data in zip(range(count), cycle(originals)):
        (folder / f"{index:05}.pdf").write_bytes(data + f"\n% copy {index}\n".encode())
    return folder


def first_variants(notices: list[Path], count: int, typeset: Typesetter, skip: int) -> list[bytes]:
    """With one more of each notice, to warm up on."""
    pdfs = typeset(list(islice(varied_texts(notices), skip, skip + len(notices) + count)))
    if held := sum(parse_bytes(pdf)[0].status != "verified" for pdf in pdfs):
        sys.exit(f"{held} of {len(pdfs)} notices are not verified once typeset {typeset.__name__}.")
    return pdfs


def bare_text(data: bytes) -> None:
    document = pdfium.PdfDocument(data)
    for page in document:
        page.get_textpage().get_text_range()
    document.close()


def cpu_seconds(work: Callable[[bytes], object], data: bytes) -> float:
    started = time.process_time()
    work(data)
    return time.process_time() - started


def compare(label: str, warm_up: list[bytes], files: list[bytes], target: int) -> None:
    """The readers take turns on each file, so that a change in the machine's speed falls on them alike."""
    readers = (bare_text, lambda data: read_source(data, None), parse_bytes)
    for data in warm_up:
        parse_bytes(data)
    costs = [[cpu_seconds(reader, data) for reader in readers] for data in files]
    bare, read, whole = (sum(column) / len(files) * 1000 for column in zip(*costs, strict=True))
    ratios = f"{read / bare:.2f}x | {whole / bare:.2f}x"
    print(f"| {label} | {len(files)} | {bare:.2f} | {whole:.2f} | {ratios} | at most {target}x |", flush=True)


def measure_scale(originals: list[bytes], few: int) -> None:
    many = few * 10
    # As pip does for an installed package, and has done for the other two.
    compileall.compile_dir(Path(__file__).parent.parent / "src", quiet=1)
    print("\n| Run | Files | Wall s | Wall ms a file | CPU ms a file | Peak MB |\n|---|--:|--:|--:|--:|--:|")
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


def measure_scans(scan: bytes) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = make_copies([scan], Path(scratch, "scans"), SCAN_JOBS)
        command = [*COMMAND, "parse", folder, "--jobs", str(SCAN_JOBS)]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        samples = []
        while process.poll() is None:
            samples.append(resident_mb(process.pid))
            time.sleep(0.02)
    if process.returncode > 1:
        sys.exit("parse failed on the scans")
    print("\n| Run | Files | Largest process MB | All processes MB |\n|---|--:|--:|--:|")
    largest, together = max(max(sizes, default=0) for sizes in samples), max(map(sum, samples))
    print(f"| `parse --jobs {SCAN_JOBS}` | {SCAN_JOBS} | {largest:.0f} | {together:.0f} |")


def resident_mb(pid: int) -> list[float]:
    """Of a process and of each of its descendants."""
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = " ".join(task.read_text() for task in Path(f"/proc/{pid}/task").glob("*/children")).split()
    except OSError:  # It has just ended.
        return []
    return [pages * resource.getpagesize() / 2**20, *(size for child in children for size in resident_mb(int(child)))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--real", type=Path, required=True, help="a folder of real PDFs")
    parser.add_argument("--notices", nargs="+", type=Path, required=True, help="dividend notices, as text or PDF")
    parser.add_argument("--variants", type=int, default=200, help="how many PDFs to make from the notices")
    parser.add_argument("--scale", nargs="?", type=int, const=1000, help="files in the small run (1000)")
    parser.add_argument("--scan", type=Path, help="a scanned PDF, to measure the memory that a folder of them takes")
    arguments = parser.parse_args()
    real = [path.read_bytes() for path in sorted(arguments.real.glob("*.pdf"))]
    if not real:
        parser.error(f"{arguments.real} holds no PDF")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Files | Parses | Bare text ms | `parse_bytes` ms | Reading alone | `parse_bytes` | Target |")
    print("|---|--:|--:|--:|--:|--:|---|")
    compare("Real PDFs", real, real * ROUNDS, 3)
    makers = [("LibreOffice", by_libreoffice)] * bool(shutil.which("soffice")) + [("ReportLab", by_reportlab)]
    notices, count = arguments.notices, arguments.variants
    for turn, (maker, typeset) in enumerate(makers):
        # Making a variant parses it. Another process does that, so that this one meets each for the first time.
        with ProcessPoolExecutor(1) as other:
            made = other.submit(first_variants, notices, count, typeset, turn * (len(notices) + count)).result()
        warm_up, treatments = made[: len(notices)], made[len(notices) :]
        compare(f"Treatment notices, from {maker}", warm_up, treatments, 4)
    if arguments.scale:
        measure_scale(treatments, arguments.scale)
    if arguments.scan:
        measure_scans(arguments.scan.read_bytes())


if __name__ == "__main__":
    main()
