"""Whether a subject names a share."""

import pytest

from jse_notices.archive.resolution.follow_up_matcher import names_share


@pytest.mark.parametrize(
    ("subject", "code", "name", "found"),
    [("KRC: NEW DATES", "KRC", "Karoo Coal Limited", "surely"),
     ("Karoo Coal Ltd - results of meeting", "KRC", "Karoo Coal Limited", "surely"),
     ("KAROO COAL SPECIAL DIVIDEND", "KRC", "Karoo Coal Limited", "surely"),
     ("KAROO COAL (KCR) – RESULTS", "KRC", "Karoo Coal Limited", "perhaps"),
     ("KAROO – REVISED TIMETABLE", "KRC", "Karoo Coal Limited", "perhaps"),
     ("KAROO COAL TERMINALS – RESULTS", "KRC", "Karoo Coal Limited", "perhaps"),
     ("KAROO COAL TERMINALS (KCT) – RESULTS", "KRC", "Karoo Coal Limited", None),
     ("COAL FUTURES SETTLEMENT", "KRC", "Karoo Coal Limited", None),
     ("JSE TRADING HOURS", "JSE", "JSE Limited", None),
     ("JSE LIMITED (JSE) – RESULTS", "JSE", "JSE Limited", "surely")],
)  # fmt: skip
def test_naming(subject, code, name, found):
    assert names_share(subject, code, [name]) == found
