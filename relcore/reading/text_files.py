"""From text to numbered rows of cells."""

import csv
import re

from relcore.core.errors import InputError, suggestion
from relcore.reading.aligned import split_on_spaces
from relcore.reading.cells import is_numeric, tidy
from relcore.reading.decoding import decode
from relcore.reading.grid import Grid, Row, check_extent
from relcore.reading.printouts import as_plain_lines
from relcore.reading.separators import SEPARATORS, Separator, find_separator

LONGEST_LINE = 100_000
_READINGS = {"": "one number", ",": "two columns or more, split at commas", " ": "two columns or more, split at spaces"}
_NAMES = {mark: name for name, mark in SEPARATORS.items()}


def _delimited(lines: list[str], mark: str) -> list[Row]:
    reader = csv.reader((line + "\n" for line in lines), delimiter=mark, skipinitialspace=True)
    rows = []
    start = 1
    try:
        for cells in reader:
            swallowed = (line for cell in cells for line in cell.split("\n")[1:]) if reader.line_num > start else ()
            if any(mark in line and any(map(is_numeric, line.split(mark))) for line in swallowed):
                raise InputError(f"Line {start} opens a quotation that swallows the rows after it. Close it.")
            rows.append(Row.of(start, [cell and tidy(cell.replace("\n", " ")) for cell in cells]))
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"Line {start} cannot be read as a table row ({error}).") from None
    return rows


def _rows(lines: list[str], mark: str) -> list[Row]:
    if mark == "":
        return [Row.of(i, [tidy(line.strip().strip('"'))]) for i, line in enumerate(lines, 1)]
    if mark == " ":
        return [Row.of(i, cells) for i, cells in enumerate(split_on_spaces(lines), 1)]
    return _delimited(lines, mark)


def _unbroken(lines: list[str]) -> list[str]:
    """With each quoted heading that has a line break on one line."""
    broken = r'(?:^|(?<=[,;\t]))"[^"]{1,200}"(?=[,;\t]|$)'
    head = re.sub(broken, lambda cell: cell[0].replace("\n", " "), "\n".join(lines[:100]), flags=re.MULTILINE)
    return [*head.split("\n"), *lines[100:]]


def _doubt(found: Separator, lines: list[str]) -> str:
    line = next((i for i, text in enumerate(lines, 1) if found.example in tidy(text)), 1)
    taken, other = (_READINGS[mark] for mark in (found.mark, found.rival or ""))
    return (
        f"On line {line}, {found.example[:60]} is read as {taken}, and could be {other}. If it is, choose the "
        f"separator (--separator {_NAMES[found.rival or '']})."
    )


def text_grid(content: bytes | str, separator: str | None = None) -> Grid:
    """`separator` is one of SEPARATORS, by name."""
    if separator is not None and separator not in SEPARATORS:
        raise InputError(f"Unknown separator {separator!r}: {suggestion(separator, SEPARATORS)}")
    text, encoding = decode(content)
    if not text.strip():
        raise InputError("The file is empty: there are no values to read.")
    check_extent(text.count("\n"), max(text.count(mark) for mark in "\t;|,\n"))
    lines = text.split("\n")
    if max(map(len, lines)) > LONGEST_LINE and len(lines) > 3:
        raise InputError(f"A line is past the limit of {LONGEST_LINE:,} characters.")
    lines = lines if separator else as_plain_lines(lines)
    declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0])
    if declared:
        lines[0] = ""
    if separator:
        found = Separator(SEPARATORS[separator])
    else:
        found = Separator(declared[1]) if declared else find_separator(_unbroken(lines))
    if found.mark == " ":
        check_extent(0, sum(len(line.split()) for line in lines))
    layout = "one column" if found.mark == "" else f"{_NAMES.get(found.mark, repr(found.mark))}-separated"
    return Grid(
        [row for row in _rows(lines, found.mark) if row.cells],
        found.mark,
        layout if encoding.startswith("utf-8") else f"{layout}, read as {encoding}",
        doubts=() if found.rival is None else (_doubt(found, lines),),
    )
