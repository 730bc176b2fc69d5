"""Reading which specimens ran out, and which batch or condition each belongs to."""

import re
from collections import Counter
from collections.abc import Sequence

from relcore.core import wording
from relcore.core.errors import InputError
from relcore.reading.cells import Stored, folded, is_gap
from relcore.reading.choices import Question
from relcore.reading.grid import Row

_RAN_OUT = re.compile(
    r"run ?outs?|r ?o|s|c|susp\w*|(right )?cens\w*|surviv\w*|dnf|durchl\w*|unbroken|unfailed|intact|stopped|"
    r"(no|not|non|did not) ?(fail\w*|(broken?|break\w*)|fractur\w*)"
)
_FAILED = re.compile(r"f|fail\w*|(broken?|break\w*)|fractur\w*|ruptur\w*|bruch|events?|observed|(un|not |non ?)cens\w*")
_CONDITIONS = re.compile(r"(test )?(conditions?|environment|env|temp|temperature|temperatur)( (deg ?)?[cfk])?")
_WHOLE = re.compile(r"\d{1,12}([.,]0{1,2})?|[1-9]\d{0,2}([ ,.']\d{3}){1,3}")
_SWITCHES = {
    **dict.fromkeys(("1", "1 0", "yes", "y", "true", "t", "x", "ja", "wahr", "oui", "vrai"), True),
    **dict.fromkeys(("0", "0 0", "no", "n", "false", "f", "nein", "falsch", "non", "faux"), False),
}


def _meaning(text: str) -> bool | None:
    """True for words that mean a run-out, False for those that mean a failure."""
    return True if _RAN_OUT.fullmatch(text) else False if _FAILED.fullmatch(text) else None


def switch(cell: str) -> bool | None:
    """True for yes, x or 1, and False for no or 0."""
    return _SWITCHES.get(folded(cell))


def means_runout(text: str) -> bool:
    name = folded(text)
    return len(name) > 1 and bool(_meaning(name) or re.search(r"\b(run ?out|no (failure|fracture|break))\b", name))


def heading_meaning(heading: str) -> bool | None:
    """What "yes" means under this heading. One that names both outcomes settles nothing."""
    name = re.sub(r"^(is|has|was) | (flag|indicator|marker|y n|yes no|1 0|0 1)$", "", folded(heading))
    return _meaning(name) if len(name) > 1 else None


def looks_like_runouts(heading: str, cells: list[str]) -> bool:
    marks = {folded(cell) for cell in cells[:2000]} - {""}
    if heading_meaning(heading) is not None or folded(heading) in ("status", "state", "delta"):
        return 0 < len(marks) <= 3 and not any(re.fullmatch(r"\d{2,} \d+|\d{3,}", mark) for mark in marks)
    return any(map(means_runout, marks)) or marks in ({"f", "s"}, {"f", "c"})


def marks_only_failures(heading: str, cells: list[str]) -> bool:
    marks = {folded(cell) for cell in set(cells)}
    sense = heading_meaning(heading)
    if sense is not None and marks <= {*_SWITCHES, ""}:
        return all(_SWITCHES.get(mark, False) != sense for mark in marks)
    return all(_meaning(mark) is False for mark in marks)


def looks_like_conditions(heading: str, cells: list[str]) -> bool:
    """A few settings, most of them with several tests."""
    counts = Counter(cells)
    return bool(_CONDITIONS.fullmatch(folded(heading))) and 1 < len(counts) <= min(12, len(cells) / 3)


def read_runouts(heading: str, rows: list[Row], column: int, chosen: str | None) -> tuple[tuple[bool, ...], str]:
    """One marker for each row, and a sentence on how they were read. `chosen` is the cell that means a run-out."""
    keys = [
        ("-" if row.cell(column).startswith("-") else "") + folded(row.cell(column)) or row.cell(column) for row in rows
    ]
    seen = dict(zip(keys[::-1], rows[::-1], strict=True))
    written = {key: row.cell(column) or "an empty cell" for key, row in seen.items()}
    filled = [key for key in seen if key]
    sense = heading_meaning(heading)
    options = wording.listing(sorted(written[key] for key in filled), "or")
    if "" in seen and len(filled) > 1:
        raise InputError(f"Line {seen[''].line} has no marker in column {heading}. Say whether that specimen failed.")
    meanings: dict[str, bool | None]
    if chosen is not None:
        meanings = {key: seen[key].cell(column).casefold() == chosen.casefold() for key in filled}
        if len(seen) > 2 or (len(seen) == 2 and not any(meanings.values())):
            raise InputError(f"Column {heading} holds {options}. It needs two markers, one of them {chosen!r}.")
    elif set(filled) <= set(_SWITCHES) and (set(filled) != {"f"} or sense):
        if sense is None:
            raise Question(
                f"Column {heading} could be read either way. Which marker means a run-out (--runout-marker): "
                f"{options}?",
                "runout_marker",
                sorted(written[key] for key in filled),
            )
        meanings = {key: _SWITCHES[key] == sense for key in filled}
    else:
        meanings = {key: _meaning(key) for key in filled}
    for key in (key for key in filled if meanings[key] is None):
        raise InputError(
            f"Line {seen[key].line}: {written[key]!r} in column {heading} is no known marker. Use F and S, or "
            "choose the marker that means a run-out (--runout-marker)."
        )
    meanings[""] = not meanings[filled[0]] if filled else sense is False
    marks = tuple(bool(meanings[key]) for key in keys)
    stopped = wording.listing(sorted(written[key] for key in seen if meanings[key]), "or")
    account = (
        f" In {heading}, {stopped} was read as a run-out: {sum(marks):,} of {len(marks):,}."
        if any(marks)
        else f" {heading} marks no run-out."
    )
    return marks, account


def filled_down(cells: Sequence[str]) -> list[str] | None:
    """Where each label stands once, on the first row of its group, as in a merged cell: a label for every row."""
    given = [cell for cell in cells if cell]
    if not cells[0] or len(set(given)) < len(given) or len(given) > 0.7 * len(cells):
        return None
    filled = [cells[0]]
    for cell in cells[1:]:
        filled.append(cell or filled[-1])
    return filled


def read_labels(heading: str, rows: list[Row], column: int) -> tuple[tuple[str, ...], str]:
    """One label for each row, and a sentence on how they were read where that is not plain."""
    cells = [str(row.cell(column)) for row in rows]
    if "" in cells and (filled := filled_down(cells)):
        return tuple(filled), f" An empty cell in {heading} takes the label above it."
    for row in rows:
        if is_gap(row.cell(column)):
            raise InputError(f"Line {row.line} has no label in column {heading}. Every value needs one.")
    return tuple(cells), ""


def read_counts(heading: str, rows: list[Row], column: int) -> list[int]:
    counts = []
    for row in rows:
        cell = row.cell(column)
        if not _WHOLE.fullmatch(cell) or (isinstance(cell, Stored) and not cell.isdecimal()):
            raise InputError(
                f"Line {row.line}: the count {cell!r} in column {heading} must be a whole number of specimens."
            )
        counts.append(int(re.sub(r"[.,]0{1,2}$|\D", "", cell)))
    return counts
