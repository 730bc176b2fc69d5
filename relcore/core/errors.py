"""The one error type for bad input."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Input that relcore refuses. The message names the value, its place and what would be right."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """The likely mend for an unknown word, or else the words that exist."""
    names = list(known)
    by_folded = {name.casefold(): name for name in names}
    close = get_close_matches(word.casefold(), by_folded, n=1)
    if close:
        return f"did you mean {by_folded[close[0]]}?"
    if not names:
        return "none is defined."
    return f"choose from {', '.join(names[:20])}{', …' if len(names) > 20 else '.'}"


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put the place in front of any refusal from inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
