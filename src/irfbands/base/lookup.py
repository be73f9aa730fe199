"""Finding a function that a registry names by its import path."""

from functools import cache
from pkgutil import resolve_name

resolve = cache(resolve_name)
