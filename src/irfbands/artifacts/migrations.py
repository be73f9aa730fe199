"""Bringing the outline of a stored record up to the current format.

A field that an older format lacks takes its default, and needs nothing here.
"""

from typing import Any

from irfbands.artifacts.parquet import Header


def current_record(header: Header) -> dict[str, Any]:
    record = header["record"]
    if header["format_version"] == 1 and record.get("structure", {}).get("scheme") == "none":
        # Its shocks were of one unit, whatever these fields said.
        record["structure"]["unit"] = True
        record["specification"]["identification"]["shock_size"] = "unit"
    return record
