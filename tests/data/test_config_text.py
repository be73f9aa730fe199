"""A config is read as editors save it."""

import pytest

from irfbands.base.errors import InputError
from irfbands.config.project import read_yaml

TEXT = """analyses:
  a:
    title: Zinsänderung à 5\xa0%
    model: {lags: 4, trend: c}
    variables:
      - x # first
      - 'y,\xa0z'
"""
MEANT = {
    "a": {
        "title": "Zinsänderung à 5\xa0%",
        "model": {"lags": 4, "trend": "c"},
        "variables": ["x", "y,\xa0z"],
    }
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_encoding_is_found(write, encoding):
    assert read_yaml(write(TEXT.replace("\n", "\r\n").encode(encoding))) == {"analyses": MEANT}


def test_no_break_spaces_are_spaces_except_within_text(write):
    pasted = TEXT.replace(" ", "\xa0").replace("\xa0à\xa0", " à ").replace("c}\n", "c}\xa0\n")
    assert read_yaml(write(pasted)) == {"analyses": MEANT}


def test_other_script_in_a_code_page_is_refused_and_not_garbled(write):
    with pytest.raises(InputError, match="Save it as UTF-8"):
        read_yaml(write("title: Ставка".encode("cp1251")))
