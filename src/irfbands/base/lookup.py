"""Finding the module that the table of methods names."""

from importlib import import_module
from typing import Any


def module_for(pattern: str, name: str) -> Any:
    """Import `pattern` with `name` in place of its braces.

    Write the pattern out at the call: the pipeline reads it to learn what a stage depends on.
    """
    return import_module(pattern.format(name))
