"""The sound notices that the sweeps change."""

import os
from pathlib import Path

from support.samples import FIXTURES

# CI adds the real notices, where it has them.
FOLDERS = [FIXTURES / "dividends", *filter(None, [os.environ.get("JSE_NOTICES_SWEEP")])]
NOTICES = sorted(path for folder in FOLDERS for path in Path(folder).glob("*.txt"))
