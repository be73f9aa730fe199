"""The error and the warning that users meet."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """A mistake in the data or the settings. The message names the cause and the remedy."""


class IrfbandsWarning(UserWarning):
    """Something that may make a result unreliable."""


def suggest(word: object, choices: Iterable[object]) -> str:
    """A sentence that offers the choice nearest to `word`, or else lists the choices."""
    names = [str(choice) for choice in choices]
    by_case = {name.casefold(): name for name in names}
    if nearest := get_close_matches(str(word).casefold(), by_case, n=1):
        return f"Did you mean '{by_case[nearest[0]]}'?"
    more = f" and {len(names) - 20} more" if len(names) > 20 else ""
    return f"Choose from: {', '.join(names[:20])}{more}."


def quoted(name: str) -> str:
    """A name for advice, written so that YAML and Python both read it back."""
    return json.dumps(name, ensure_ascii=False) if "'" in name or "\\" in name else f"'{name}'"


@contextmanager
def about(subject: str) -> Iterator[None]:
    """Put the file, analysis or key that is being worked on in front of any `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from None
