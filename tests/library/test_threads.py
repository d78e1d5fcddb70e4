"""The library can be called from many threads at once, from its very first use."""

import subprocess
import sys

from support.sample_pdfs import typeset
from support.samples import changed, dividend, fixture

from jse_notices import parse_bytes

# Nothing of the library is loaded before the threads start, and they are switched as often as can be.
PROGRAM = """
import sys, threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

def parse(path):
    start.wait()
    from jse_notices import parse_bytes
    return parse_bytes(Path(path).read_bytes())[0].model_dump_json()

start = threading.Barrier(len(sys.argv) - 1)
sys.setswitchinterval(1e-5)
with ThreadPoolExecutor(start.parties) as threads:
    sys.stdout.buffer.write("\\n".join(threads.map(parse, sys.argv[1:])).encode())
"""


def test_threads_from_a_cold_start_get_the_records_that_one_thread_gets(tmp_path):
    texts = [dividend(), dividend(code="ABC"), fixture("other-kinds/split"), changed(dividend(), "nearest", "naerest")]
    contents = [*(text.encode() for text in texts), *map(typeset, texts)]
    paths = [tmp_path / str(index) for index in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content)
    result = subprocess.run([sys.executable, "-c", PROGRAM, *paths], capture_output=True, timeout=300, check=True)
    alone = [parse_bytes(content)[0] for content in contents]
    assert {record.status for record in alone} == {"verified"}
    assert result.stdout.decode().split("\n") == [record.model_dump_json() for record in alone]
