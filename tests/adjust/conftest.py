import pytest
from support.books import FUTURE


@pytest.fixture
def table(tmp_path):
    """Writes a CSV file, in which @ stands for a future on KRC."""

    def write(text):
        (tmp_path / "table.csv").write_text(text.replace("@", FUTURE), encoding="utf-8")
        return tmp_path / "table.csv"

    return write
