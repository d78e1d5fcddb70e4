"""Whatever a caller passes, the archive raises only its own errors."""

import inspect
import threading
from datetime import date, datetime

import pytest
from support.sample_records import FIRST, WHO, later

from jse_notices import Archive, ArchiveError, InputError, JseNoticesError, Options

BAD = [None, 7, -1, 2**70, 1.5, b"x", "", "nonsense", "a\0b", "\udcff", "x" * 5000, [], [7], {"a": object()}, {7: 7}]
METHODS = [name for name in dir(Archive) if not name.startswith("_") and name != "close"]


def fitting_arguments(tmp_path):
    stop = threading.Event()
    stop.set()
    return WHO | {
        "paths": tmp_path / "1.txt",
        "stop": stop,
        "record": "950/2024",
        "item": FIRST,
        "changes": {"notice.subject": "NEWS"},
        "outcome": "unrelated",
        "wording": "0",
        "decide": list,
        "target": tmp_path / "copy.db",
    }


@pytest.mark.parametrize("name", METHODS)
def test_a_bad_argument_raises_only_our_errors(clerk, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    method = getattr(clerk.take(FIRST, later()).archive, name)
    parameters, fitting = inspect.signature(method).parameters, fitting_arguments(tmp_path)
    required = {key: fitting[key] for key, parameter in parameters.items() if parameter.default is parameter.empty}
    for key in (key for key, parameter in parameters.items() if parameter.annotation is not bool):
        refused = 0
        for value in BAD:
            try:
                result = method(**required | {key: value})
                list(result) if inspect.isgenerator(result) else None
            except JseNoticesError:
                refused += 1
        assert refused, key


@pytest.mark.parametrize("path", [None, 7, b"x", "a\0b", "x" * 5000, "."])
def test_a_bad_path_raises_only_our_errors(path):
    for create in (False, True):
        with pytest.raises(JseNoticesError):
            Archive(path, create=create)


@pytest.mark.parametrize(
    "settings",
    [{"password": 7}, {"closures": "2024-10-16"}, {"closures": ["2024-10-16"]}, {"timeout": "5"},
     {"unknown_wording": "ignore"}, {"wordings": "A sentence"}],
)  # fmt: skip
def test_a_bad_option_is_refused(settings):
    with pytest.raises(InputError, match=next(iter(settings))):
        Options(**settings)


def test_a_day_may_be_a_time_or_an_iso_string(clerk):
    archive = clerk.take(FIRST).archive
    for day in (date(2024, 10, 16), datetime(2024, 10, 16, 9), "2024-10-16"):
        assert (len(list(archive.events(ex_from=day, ex_to=day))), archive.waiting(ex_from=day)) == (1, [])


def test_a_closed_archive_says_so(archive):
    archive.close()
    with pytest.raises(ArchiveError, match="closed"):
        archive.status()
