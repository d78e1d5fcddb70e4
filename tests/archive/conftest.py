import pytest
from support.sample_records import clerk_in


@pytest.fixture
def clerk(tmp_path):
    with clerk_in(tmp_path) as opened:
        yield opened
