"""The part of the benchmark that runs whole commands: start-up, many files, a large book, and a folder of scans."""

import resource
import subprocess
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple

START_UPS = 3
SCAN_JOBS = 8
BOOK_ROWS = 200_000
SAMPLE_NOTICE = Path(__file__).parent.parent / "notices/sample-special-dividend.pdf"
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
    """What a command and its workers took, start-up included. `peak_mb` is the memory of the largest process."""

    wall: float
    cpu: float
    peak_mb: float


def cost_of(*command: str | Path) -> Cost:
    result = subprocess.run([sys.executable, "-c", LAUNCHER, *command], capture_output=True, text=True)
    if result.returncode:
        sys.exit(f"{command[-1]} failed: {result.stderr}")
    return Cost(*map(float, result.stdout.split()))


def measure_start_up(notices: list[Path]) -> None:
    """Times `parse` on one notice against importing spaCy. The two take turns, and each figure is a median."""
    pairs = [
        (cost_of(sys.executable, "-c", "import spacy"), cost_of(*COMMAND, "parse", notice))
        for notice in notices * START_UPS
    ]
    print("\n| Time | Runs | `import spacy` s | `parse` of one notice s | Ratio |\n|---|--:|--:|--:|--:|")
    for label, field in (("Wall", "wall"), ("CPU", "cpu")):
        times = [(getattr(spacy, field), getattr(parse, field)) for spacy, parse in pairs]
        spacy, parse = map(median, zip(*times, strict=True))
        ratio = median(second / first for first, second in times)
        print(f"| {label} | {len(pairs)} | {spacy:.2f} | {parse:.2f} | {ratio:.2f}x |", flush=True)


def measure(label: str, files: int, *command: str | Path) -> None:
    """Runs a command on a number of files, and prints its row of the table."""
    cost = cost_of(*command)
    per_file = f"{cost.wall / files * 1000:.2f} | {cost.cpu / files * 1000:.2f}"
    print(f"| {label} | {files} | {cost.wall:.2f} | {per_file} | {cost.peak_mb:.0f} |", flush=True)


def make_copies(originals: list[bytes], folder: Path, count: int) -> Path:
    """Fills a folder with copies that differ by a comment, so that the archive takes each as a new file."""
    folder.mkdir()
    for index, data in zip(range(count), cycle(originals)):
        (folder / f"{index:05}.pdf").write_bytes(data + f"\n% copy {index}\n".encode())
    return folder


def measure_scale(originals: list[bytes], few: int) -> None:
    """Measures `parse` and `ingest` on `few` files and on ten times as many."""
    many = few * 10
    print("\n| Run | Files | Wall s | Wall ms a file | CPU ms a file | Peak MB |\n|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        small, large = (make_copies(originals, Path(scratch, str(count)), count) for count in (few, many))
        measure("pdfplumber `extract_text`", few, sys.executable, "-c", PDFPLUMBER, small)
        measure("PDFium bare text", few, sys.executable, "-c", PDFIUM, small)
        measure("`parse --jobs 1`", few, *COMMAND, "parse", small, "--jobs", "1")
        measure("`parse --jobs 2`", few, *COMMAND, "parse", small, "--jobs", "2")
        measure("`parse --jobs 2`", many, *COMMAND, "parse", large, "--jobs", "2")
        ingest: list[str | Path] = [*COMMAND, "ingest", large, "--db", Path(scratch, "archive.db"), "--jobs", "2"]
        measure("`ingest`, first", many, *ingest)
        measure("`ingest`, unchanged", many, *ingest)


def make_book(path: Path) -> None:
    """Writes a book of 5,000 accounts in 1,260 contracts. Half of its rows are on the sample notice's share."""
    random = Random(1)
    shares = ["KRC"] * 20 + [f"Z{letter}A" for letter in "ABCDEFGHIJKLMNOPQRST"]
    options = [f"PHY {strike}{right}" for strike in range(100, 140, 5) for right in "CP"]
    kinds = ["PHY", "CSH", "PHY DN", "CSH DN"] * 4 + options
    with path.open("w", encoding="utf-8") as book:
        print("Account,Contract,Quantity,Position date,Desk,Reference", file=book)
        for number in range(BOOK_ROWS):
            contract = " ".join(map(random.choice, (["19DEC24", "20MAR25", "19JUN25"], shares, kinds)))
            account, quantity = random.randrange(5000), random.randint(-2000, 2000)
            print(f"A{account:04},{contract},{quantity},2024-10-15,Desk {account % 8},T{number:06}", file=book)


def measure_book() -> None:
    """Measures `adjust` on a whole day, with each form of output."""
    print("\n| Run | Rows | CPU s | Peak MB |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        db, book, prices = (Path(scratch, name) for name in ("archive.db", "book.csv", "prices.csv"))
        cost_of(*COMMAND, "ingest", SAMPLE_NOTICE, "--db", db)
        make_book(book)
        prices.write_text("underlying,close\nKRC,130.40\n", encoding="utf-8")
        day: list[str | Path] = ["--db", db, "--date", "2024-10-16", "--positions", book, "--prices", prices]
        for form in ("csv", "json"):
            cost = cost_of(*COMMAND, "adjust", *day, "--format", form)
            print(f"| `adjust --format {form}` | {BOOK_ROWS} | {cost.cpu:.1f} | {cost.peak_mb:.0f} |", flush=True)


def measure_scans(scan: bytes) -> None:
    """Samples the memory of every process while `parse` reads a folder of scans."""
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
    """Returns the resident memory of a process and of each of its descendants."""
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = " ".join(task.read_text() for task in Path(f"/proc/{pid}/task").glob("*/children")).split()
    except OSError:  # It has just ended.
        return []
    return [pages * resource.getpagesize() / 2**20, *(size for child in children for size in resident_mb(int(child)))]
