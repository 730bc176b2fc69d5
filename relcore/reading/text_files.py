"""From text or a workbook to numbered rows of cells."""

import csv
import io
import re
import zipfile
from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

from relcore.core import wording
from relcore.core.errors import InputError, suggestion
from relcore.core.files import check_size
from relcore.reading.cells import Stored, is_gap, is_numeric, is_unit, split_number, tidy
from relcore.reading.decoding import decode

MOST_ROWS = 251_000
MOST_CELLS = 3_000_000
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " ", "none": ""}


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def text(self) -> str:
        return " | ".join(cell for cell in self.cells if cell)[:120]


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything. `separator` is None for a workbook."""

    rows: list[Row]
    separator: str | None
    description: str


def is_workbook(content: bytes | str) -> bool:
    return isinstance(content, bytes) and content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def _check_extent(rows: int, cells: int) -> None:
    if rows > MOST_ROWS or cells > MOST_CELLS:
        raise InputError(
            f"The table has {rows:,} rows and {cells:,} cells, past the limit of {MOST_ROWS - 1000:,} rows "
            f"or {MOST_CELLS:,} cells. Keep only the rows and columns that you need."
        )


def _check_archive(content: bytes) -> None:
    """The reader builds every sheet as a full rectangle, so one far-off cell could exhaust memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(item.file_size for item in archive.infolist()) > 150 * 2**20:
            raise InputError("The workbook unpacks past the limit of 150 MB. Save the one sheet as CSV.")
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                places = re.findall(rb'c r="([A-Z]{1,3})(\d{1,8})"[^>]*[^/]>', archive.read(name))
                columns = (
                    sum((letter - 64) * 26**i for i, letter in enumerate(letters[::-1]))
                    for letters in {letters for letters, _ in places}
                )
                height = max((int(row) for _, row in places), default=0)
                _check_extent(height, height * max(columns, default=0))


def _cell_text(cell: Any) -> str:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return Stored(repr(cell).removesuffix(".0"))
    return tidy(str(cell))


def workbook_sheets(content: bytes) -> dict[str, list[Row]]:
    """The sheets that hold anything."""
    from python_calamine import CalamineError, CalamineWorkbook

    check_size(len(content))
    sheets = {}
    try:
        if content.startswith(b"PK"):
            _check_archive(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            _check_extent(sheet.height, sheet.height * sheet.width)
            cells = enumerate(sheet.to_python(skip_empty_area=False), 1)
            rows = [Row(line, [_cell_text(cell) for cell in row]) for line, row in cells]
            sheets[name] = [row for row in rows if any(row.cells)]
    except (CalamineError, zipfile.BadZipFile, OSError, RuntimeError) as error:
        raise InputError(
            f"This binary file is not a readable workbook ({error}). If it is damaged or has a password, "
            "save it again as .xlsx or CSV."
        ) from None
    return {name: rows for name, rows in sheets.items() if rows}


def _workbook_grid(content: bytes, sheet: str | None) -> Grid:
    sheets = workbook_sheets(content)
    if sheet is None:
        numeric = [n for n, rows in sheets.items() if any(is_numeric(c) for r in rows for c in r.cells)]
        if not numeric:
            raise InputError("The workbook has no numbers in any sheet.")
        if len(numeric) > 1:
            raise InputError(f"Several sheets hold numbers: {wording.listing(numeric)}. Choose a sheet (--sheet).")
        sheet = numeric[0]
    if sheet not in sheets:
        raise InputError(f"No sheet with data is named {sheet!r}: {suggestion(sheet, sheets)}")
    return Grid(sheets[sheet], None, f"sheet {sheet}")


def _words(line: str) -> list[str]:
    """Split on spaces, keeping a unit with the word before it."""
    words: list[str] = []
    for word in re.findall(r'"[^"]*"|\S+', line):
        attached = word[0] in "([" or (len(word) > 1 and is_unit(word) and not is_gap(word))
        if words and attached and not (is_unit(words[-1]) or is_gap(words[-1])) and words[-1][0] not in "([":
            words[-1] += f" {word}"
        else:
            words.append(word.strip('"'))
    return words


def _one_column_despite(mark: str, numeric: list[str], heading: str | None) -> bool:
    """Whether 512,3 or 1 234 is one number, on lines that could each be read either way."""
    pairs = [line.split(mark, 1) for line in numeric if mark in line and not line.startswith('"')]
    pairs = [pair for pair in pairs if pair[1][:1].isdigit()]
    if len(pairs) < len(numeric):
        return True
    first = [pair[0] for pair in pairs]
    second = {pair[1] for pair in pairs}
    if len(first) > 1 and all(f.isdigit() and int(f) == int(first[0]) + i for i, f in enumerate(first)):
        counter = int(first[0]) <= 1
    else:
        counter = False
    if heading is not None:
        names = _words(heading) if mark == " " else next(csv.reader([heading]))
        if len(names) == 1 or (is_unit(names[-1]) and not counter):
            return True
        if (mark == "," or counter) and not is_unit(names[-1]):
            return False
    elif counter:
        return False
    elif mark == "," and (len(second) > 2 or second == {"0", "5"}):
        return True
    raise InputError(
        f"{numeric[0]!r} could be one number or two columns. Choose the separator (--separator): "
        f"{'comma' if mark == ',' else 'space'} for two columns, or none for one."
    )


def _heading_over(lines: list[str], first: int) -> str | None:
    """The line above this one, or the one above that if it holds only units."""
    if first > 1 and all(is_unit(part) or is_gap(part) for part in re.split(r"[, ]+", tidy(lines[first - 1]))):
        first -= 1
    return tidy(lines[first - 1]) if first else None


def _find_separator(lines: list[str]) -> str:
    lines = [line.strip(" ") for line in lines if line.strip() and not line.lstrip().startswith("#")]
    # The lines of the table are mostly digits; those of a preamble are mostly letters.
    lines = lines if len(lines) <= 600 else lines[:300] + lines[-300:]
    pieces = [[tidy(piece) for piece in re.split(r'[\t;|, "]+', line)] for line in lines]
    holding = [i for i, cells in enumerate(pieces) if any(map(is_numeric, cells))]
    bare = [i for i in holding if ":" not in re.sub(r"\d:\d", "", lines[i]) and "=" not in lines[i]]
    holding = bare if len(bare) >= 3 else holding
    unquoted = [re.sub(r'"[^"]*"', "", lines[i]) for i in holding]
    for mark in "\t;|":
        if sum(mark in line for line in unquoted) > len(holding) / 2:
            return mark
    # A row such as 3,n/a shows that the comma separates, though 2,516.6 beside it could be one number.
    gapped = [
        i for i in holding if re.fullmatch(r"[\d.]+,[^,]*", lines[i]) and is_gap(tidy(lines[i].partition(",")[2]))
    ]
    with_comma = [i for i, line in zip(holding, unquoted, strict=True) if "," in line]
    if gapped and with_comma == holding[-len(with_comma) :] and len(with_comma) >= 3:
        above = (_heading_over(lines, with_comma[0]) or "").split(",")
        if any(not lines[i].endswith(",") for i in gapped) or (len(above) == 2 and not is_unit(above[1])):
            return ","
    single = [i for i in holding if split_number(tidy(lines[i].strip('"\t'))) is not None]
    if len(single) > len(holding) / 2:
        after_gap = single[0] - 1 in holding and is_gap(pieces[single[0] - 1][-1])
        heading = _heading_over(lines, single[0] - after_gap)
        numeric = [tidy(lines[i]) if "," in lines[i] else lines[i] for i in single]
        if Counter(line.count(",") for line in numeric).most_common(1)[0][0] > 1 and heading and "," in heading:
            return ","
        if all(line.endswith(",") for line in numeric[:-1]) and len(numeric) > 1:
            return ","
        return next((mark for mark in ", " if not _one_column_despite(mark, numeric, heading)), "")
    spaced = [line for line in unquoted if " " in line and not re.search(r"(?<!\d),|,(?!\d)", line)]
    aligned = [line for line in spaced if sum(is_numeric(w) for w in _words(line)) and "." not in line]
    commas = sum("," in line for line in unquoted)
    headed = holding and holding[0] > 0 and "," in lines[holding[0] - 1]
    if commas > len(holding) / 2 and (headed or len(aligned) <= len(holding) / 2):
        return ","
    return " " if sum(" " in line for line in unquoted) > len(holding) / 2 else ""


def _split(lines: list[str], mark: str) -> list[Row]:
    if mark == "":
        return [Row(i, [tidy(line.strip().strip('"'))]) for i, line in enumerate(lines, 1)]
    if mark == " ":
        rows = [Row(i, [tidy(word) for word in _words(line)]) for i, line in enumerate(lines, 1)]
        width = Counter(len(row.cells) for row in rows if row.cells).most_common(1)[0][0]
        for row in rows:
            wide = re.split(r"\s{2,}", lines[row.line - 1].strip()) if len(row.cells) > width else []
            if len(wide) == width:
                row.cells[:] = [tidy(cell) for cell in wide]
        return rows
    reader = csv.reader((line + "\n" for line in lines), delimiter=mark, skipinitialspace=True)
    rows = []
    start = 1
    try:
        for cells in reader:
            if reader.line_num - start > 0 and any(
                mark in line and any(map(is_numeric, line.split(mark)))
                for cell in cells
                for line in cell.split("\n")[1:]
            ):
                raise InputError(f"Line {start} opens a quotation that swallows the rows after it. Close it.")
            rows.append(Row(start, [tidy(cell.replace("\n", " ")) for cell in cells]))
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"Line {start} cannot be read as a table row ({error}).") from None
    return rows


def read_grid(content: bytes | str, sheet: str | None = None, separator: str | None = None) -> Grid:
    if isinstance(content, bytes) and is_workbook(content):
        return _workbook_grid(content, sheet)
    if sheet is not None:
        raise InputError(f"A sheet ({sheet!r}) was named, but this is a text file, not a workbook.")
    text, encoding = decode(content)
    if not text.strip():
        raise InputError("The file is empty: there are no values to read.")
    _check_extent(text.count("\n"), max(text.count(mark) for mark in "\t;|,\n"))
    lines = text.split("\n")
    declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0])
    if declared:
        lines[0] = ""
    if separator is not None and separator not in SEPARATORS:
        raise InputError(f"Unknown separator {separator!r}: {suggestion(separator, SEPARATORS)}")
    if max(map(len, lines)) > 100_000 and len(lines) > 3:
        raise InputError("A line is past the limit of 100,000 characters.")
    mark = SEPARATORS[separator] if separator else declared[1] if declared else _find_separator(lines)
    name = next((name for name, known in SEPARATORS.items() if known == mark), repr(mark))
    layout = "one column" if mark == "" else f"{name}-separated"
    rows = [row for row in _split(lines, mark) if any(row.cells)]
    return Grid(rows, mark, layout if encoding.startswith("utf-8") else f"{layout}, read as {encoding}")
