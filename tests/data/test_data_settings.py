import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest
import yaml

from irfbands.base.errors import InputError
from irfbands.config.data import DataSettings, fred_path


def parse(text):
    return DataSettings.parse(yaml.safe_load(text))


@pytest.mark.parametrize(
    "text",
    [
        "{builtin: us_macro, start: 1960, end: 2007Q1}",
        "{fred: true, frequency: quarterly, aggregate: {UNRATE: mean}}",
        "{file: a.csv, separator: tab, missing: -999, date_column: [year, month], names: [a]}",
        "{files: [a.csv, {file: b.xlsx, sheet: US, date_column: false, missing: [x, 9.5]}]}",
    ],
)
def test_settings_fit_their_schema_and_survive_a_dump(text):
    jsonschema.validate(yaml.safe_load(text), DataSettings.model_json_schema())
    assert DataSettings.parse(parse(text).model_dump(mode="json")) == parse(text)


@pytest.mark.parametrize(
    "written", ["1960", "1960Q1", "1960-01", "1960-01-01", "1960:1", "1960:12"]
)
def test_period_stays_as_written_whatever_yaml_makes_of_it(written):
    assert parse(f"fred: true\nstart: {written}").start == written


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{}", "exactly one of"),
        ("{file: a.csv, fred: true}", "not file and fred"),
        ("{files: []}", "files: "),
        ("{files: [a.csv], sheet: US}", "'sheet' .* inside the entry of its file"),
        ("{files: [{file: a.csv, shet: US}]}", r"files\[0\]: .*Did you mean 'sheet'"),
        ("{files: [{file: a.csv, decimal: x}]}", r"files\[0\]\.decimal"),
        ("{file: a.csv, encoding: rot13}", "not a known encoding"),
        ("{file: a.csv, separator: comma}", "one character"),
        ("{file: a.csv, separator: ''}", "one character"),
        ("{file: a.csv, names: [a, a]}", "each of them once"),
        ("{fred: true, start: 1960.10}", "start: .*1960Q1 or 1960-10"),
    ],
)
def test_faulty_settings_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_paths_are_those_of_the_users_files():
    assert parse("files: [a.csv, {file: b.csv}]").paths() == ["a.csv", "b.csv"]
    assert parse("file: a.csv").paths() == ["a.csv"]
    assert parse("fred: true").paths() == []


@pytest.mark.parametrize("name", ["../x", "/x", "a b", "A&id=B", "GDP\n", ""])
def test_only_a_plain_id_has_a_fred_path(name):
    assert fred_path("GDPC1") == Path("data/raw/fred/GDPC1.csv")
    with pytest.raises(InputError, match="not a FRED series id"):
        fred_path(name)


def test_settings_import_neither_pandas_nor_numpy():
    code = "import sys, irfbands.config.data; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "numpy"} & set(modules)
