"""Measures parsing against PDFium's bare text, and start-up against importing spaCy. It runs on Linux only.

.venv/bin/python scripts/benchmark.py --real FOLDER --notices PDF... [--variants N] [--scale] [--book] [--scan PDF]
"""

import argparse
import compileall
import os
import platform
import shutil
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from pathlib import Path

import pypdfium2 as pdfium
from benchmark_commands import measure_book, measure_scale, measure_scans, measure_start_up
from typesetting import by_libreoffice, by_reportlab
from varied_notices import varied_texts

from jse_notices import parse_bytes
from jse_notices.read.source import read_source

Typesetter = Callable[[list[str]], list[bytes]]

PARSES = 200


def first_variants(notices: list[Path], count: int, typeset: Typesetter, skip: int) -> list[bytes]:
    """Returns `count` varied notices as PDFs, after one more of each notice to warm up on."""
    pdfs = typeset(list(islice(varied_texts(notices), skip, skip + len(notices) + count)))
    if held := sum(parse_bytes(pdf)[0].status != "verified" for pdf in pdfs):
        sys.exit(f"{held} of {len(pdfs)} notices are not verified once typeset {typeset.__name__}.")
    return pdfs


def bare_text(data: bytes) -> None:
    document = pdfium.PdfDocument(data)
    for page in document:
        page.get_textpage().get_text_range()
    document.close()


def cpu_seconds(work: Callable[[bytes], object], data: bytes, rehearse: bool) -> float:
    if rehearse:
        work(data)
    started = time.process_time()
    work(data)
    return time.process_time() - started


def compare(label: str, warm_up: list[bytes], files: list[bytes], rehearse: bool = False) -> None:
    """Prints a row of the table. The readers take turns on each file, so a drift in speed falls on them alike.

    With `rehearse`, each reader reads the file once before it is timed, so that it finds the processor's caches warm.
    """
    readers = (bare_text, lambda data: read_source(data, None), parse_bytes)
    for data in warm_up:
        parse_bytes(data)
    costs = [[cpu_seconds(reader, data, rehearse) for reader in readers] for data in files]
    bare, read, whole = (sum(column) / len(files) * 1000 for column in zip(*costs, strict=True))
    ratios = f"{read / bare:.2f}x | {whole / bare:.2f}x"
    print(f"| {label} | {len(files)} | {bare:.2f} | {whole:.2f} | {ratios} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--real", type=Path, required=True, help="a folder of real PDFs")
    parser.add_argument("--notices", nargs="+", type=Path, required=True, help="dividend notices, as PDFs")
    parser.add_argument("--variants", type=int, default=200, help="how many PDFs to make from the notices, or 0")
    parser.add_argument("--scale", nargs="?", type=int, const=1000, help="files in the small run (1000)")
    parser.add_argument("--book", action="store_true", help="adjust a book of 200,000 rows")
    parser.add_argument("--scan", type=Path, help="a scanned PDF, to measure the memory that a folder of them takes")
    arguments = parser.parse_args()
    real = [path.read_bytes() for path in sorted(arguments.real.glob("*.pdf"))]
    if not real:
        parser.error(f"{arguments.real} holds no PDF")
    # pip compiles an installed package, and has compiled the ones that we compare with.
    compileall.compile_dir(Path(__file__).parent.parent / "src", quiet=1)
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Files | Parses | Bare text ms | `parse_bytes` ms | Reading alone | `parse_bytes` |")
    print("|---|--:|--:|--:|--:|--:|")
    notices, count = arguments.notices, arguments.variants
    treatments = [path.read_bytes() for path in notices]
    compare("Real PDFs", real, real * (PARSES // len(real) or 1))
    repeated = treatments * (PARSES // len(notices) or 1)
    compare("The given notices", treatments, repeated)
    compare("The given notices, back to back", treatments, repeated, rehearse=True)
    makers = [("LibreOffice", by_libreoffice)] * bool(shutil.which("soffice")) + [("ReportLab", by_reportlab)]
    for turn, (maker, typeset) in enumerate(makers if count else []):
        # Making a variant parses it. Another process does that, so that this one meets each for the first time.
        with ProcessPoolExecutor(1) as other:
            made = other.submit(first_variants, notices, count, typeset, turn * (len(notices) + count)).result()
        warm_up, treatments = made[: len(notices)], made[len(notices) :]
        compare(f"New notices, from {maker}", warm_up, treatments)
    measure_start_up(notices)
    if arguments.scale:
        measure_scale(treatments, arguments.scale)
    if arguments.book:
        measure_book()
    if arguments.scan:
        measure_scans(arguments.scan.read_bytes())


if __name__ == "__main__":
    main()
