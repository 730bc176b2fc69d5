"""A look through a zipped workbook's own parts, before its values are loaded.

The library that loads them builds each sheet as a full rectangle, so one far-off cell could exhaust memory. It also
gives a formula's error as an empty cell, and knows nothing of hidden rows or number formats.
"""

import posixpath
import re
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import IO
from xml.parsers import expat
from zipfile import ZipFile

from relcore.core.errors import InputError
from relcore.reading.grid import MOST_CELLS, check_extent

MOST_CHARACTERS = 100_000_000
NOT_COMPUTED = "#NOT COMPUTED!"
Attributes = dict[str, str]


@dataclass
class Survey:
    """Of one sheet. Places are (line, column), the first counted from 1 and the second from 0."""

    hidden: set[int] = field(default_factory=set)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    percents: set[tuple[int, int]] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    height: int = 0
    width: int = 0
    characters: int = 0

    def reach(self, line: int, column: int) -> None:
        if line > self.height or column >= self.width:
            self.height = max(self.height, line)
            self.width = max(self.width, column + 1)
            check_extent(self.height, self.height * self.width)

    def add_text(self, length: int) -> None:
        self.characters += length
        if self.characters > MOST_CHARACTERS:
            raise InputError(f"The sheet holds more than the limit of {MOST_CHARACTERS:,} characters.")


def is_percent_format(code: str) -> bool:
    """A % in quotes or after a backslash is only printed, and scales nothing."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", code)


def _has(archive: ZipFile, part: str) -> bool:
    return part.lower() in map(str.lower, archive.namelist())


def _open(archive: ZipFile, part: str) -> IO[bytes]:
    names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    return archive.open(names[part.lower()])


def _walk(
    archive: ZipFile,
    part: str,
    start: Callable[[str, Attributes], None],
    text: Callable[[str], None] | None = None,
) -> None:
    """Calls `start` for each element, named without its prefix."""
    elements = 0

    def started(name: str, attributes: Attributes) -> None:
        nonlocal elements
        elements += 1
        if elements > 3 * MOST_CELLS:
            raise InputError(f"The workbook is past the limit of {MOST_CELLS:,} cells, counting formatted empty ones.")
        start(name.rpartition(":")[2], attributes)

    def refuse_entities(*_: object) -> None:
        raise expat.ExpatError("it declares XML entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = started
    parser.CharacterDataHandler = text
    parser.EntityDeclHandler = refuse_entities
    with _open(archive, part) as file:
        parser.ParseFile(file)


def _elements(archive: ZipFile, part: str, *wanted: str) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []

    def start(name: str, attributes: Attributes) -> None:
        if name in wanted:
            found.append((name, _bare(attributes)))

    if _has(archive, part):
        _walk(archive, part, start)
    return found


def _bare(attributes: Attributes) -> Attributes:
    return {key.rpartition(":")[2]: value for key, value in attributes.items()}


def _parts_by_id(archive: ZipFile, workbook: str) -> dict[str, str]:
    parts = {}
    for _, each in _elements(archive, f"xl/_rels/{workbook}.rels", "Relationship"):
        target = each["Target"]
        parts[each["Id"]] = posixpath.normpath(
            target.lstrip("/") if target.startswith(("/", "xl/")) else f"xl/{target}"
        )
    return parts


def _marked_styles(archive: ZipFile) -> tuple[set[str], set[str]]:
    """The cell styles that show a percentage, and those that strike through."""
    percents = {"9", "10"}
    fonts: list[bool] = []
    styles: list[Attributes] = []
    for name, each in _elements(archive, "xl/styles.xml", "numFmt", "font", "strike", "cellXfs", "xf"):
        if name == "numFmt" and is_percent_format(each.get("formatCode", "")):
            percents.add(each.get("numFmtId", ""))
        elif name == "font":
            fonts.append(False)
        elif name == "strike" and fonts:
            fonts[-1] = each.get("val", "1") in ("1", "true")
        elif name == "cellXfs":
            styles.clear()  # those before it belong to named styles
        elif name == "xf":
            styles.append(each)
    struck = {str(place) for place, is_struck in enumerate(fonts) if is_struck}
    return (
        {str(place) for place, style in enumerate(styles) if style.get("numFmtId", "") in percents},
        {str(place) for place, style in enumerate(styles) if style.get("fontId", "") in struck},
    )


def _shared_lengths(archive: ZipFile) -> list[int]:
    lengths = [0]

    def start(name: str, _: Attributes) -> None:
        if name == "si":
            lengths.append(0)

    def text(content: str) -> None:
        lengths[-1] += len(content)

    if _has(archive, "xl/sharedStrings.xml"):
        _walk(archive, "xl/sharedStrings.xml", start, text)
    return lengths[1:]


class _XlsxSheet:
    def __init__(self, archive: ZipFile) -> None:
        self.survey = Survey()
        self._percent_styles, self._struck_styles = _marked_styles(archive)
        self._shared = _shared_lengths(archive)
        self._line = 0
        self._column = -1
        self._cell: Attributes = {}
        self._element = ""

    def start(self, name: str, attributes: Attributes) -> None:
        self._element = name
        if name == "row":
            self._line = int(attributes.get("r", self._line + 1))
            self._column = -1
            if attributes.get("hidden") in ("1", "true"):
                self.survey.hidden.add(self._line)
        elif name == "c":
            self._cell = attributes
            self._move(attributes.get("r"))
        elif name in ("v", "is", "f"):
            self.survey.reach(self._line, self._column)
            if name == "f" and self._cell.get("t") != "str":
                self.survey.errors[self._line, self._column] = NOT_COMPUTED

    def _move(self, address: str | None) -> None:
        if address is None:
            self._column += 1
            return
        letters = address.rstrip("0123456789")
        self._line = int(address[len(letters) :])
        self._column = -1
        for letter in letters[:8].upper():
            self._column = 26 * (self._column + 1) + ord(letter) - ord("A")

    def text(self, content: str) -> None:
        if self._element != "v" or not content.strip():
            return
        place = self._line, self._column
        self.survey.errors.pop(place, None)
        kind = self._cell.get("t")
        if kind == "e":
            self.survey.errors[place] = content.strip()
        elif kind == "s":
            self.survey.add_text(self._shared[int(content)])
        elif self._cell.get("s") in self._percent_styles:
            self.survey.percents.add(place)
        elif self._cell.get("s") in self._struck_styles:
            self.survey.struck.add(place)


def survey_xlsx(archive: ZipFile, sheet: str) -> Survey:
    ids = {each["name"]: each["id"] for _, each in _elements(archive, "xl/workbook.xml", "sheet")}
    reader = _XlsxSheet(archive)
    _walk(archive, _parts_by_id(archive, "workbook.xml")[ids[sheet]], reader.start, reader.text)
    return reader.survey


def _records(content: bytes) -> Iterator[tuple[int, bytes]]:
    """A binary part's records, each with its type. Type and size are written seven bits to a byte."""
    at = 0
    while at < len(content):
        numbers = []
        for _ in range(2):
            number = 0
            for shift in range(0, 28, 7):
                number |= (content[at] & 0x7F) << shift
                at += 1
                if content[at - 1] < 0x80:
                    break
            numbers.append(number)
        kind, size = numbers
        yield kind, content[at : at + size]
        at += size


def _xlsb_part(archive: ZipFile, sheet: str) -> str:
    for kind, record in _records(_open(archive, "xl/workbook.bin").read()):
        if kind == 156:  # a sheet: its state, its number, then its part's id and its name, each after its length
            end = 12 + 2 * struct.unpack_from("<I", record, 8)[0]
            if record[end + 4 :].decode("utf-16-le") == sheet:
                return _parts_by_id(archive, "workbook.bin")[record[12:end].decode("utf-16-le")]
    raise KeyError(sheet)


def survey_xlsb(archive: ZipFile, sheet: str) -> Survey:
    """Its number formats are not read."""
    survey = Survey()
    line = 0
    for kind, record in _records(_open(archive, _xlsb_part(archive, sheet)).read()):
        if kind == 0:  # a row
            line = struct.unpack_from("<I", record)[0] + 1
            if record[11] & 0x10:
                survey.hidden.add(line)
        elif 2 <= kind <= 11:  # a cell that holds something
            column = struct.unpack_from("<I", record)[0]
            survey.reach(line, column)
            if kind in (3, 11):
                survey.errors[line, column] = "#ERROR!"
    return survey


class _OdsSheets:
    """Rows and cells stand once for each run of equal ones."""

    def __init__(self) -> None:
        self.surveys: dict[str, Survey] = {}
        self._survey = Survey()
        self._lines = range(1, 1)
        self._columns = range(0)
        self._hidden = False
        self._formula = False

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "table":
            self._check_total()
            self._survey = self.surveys.setdefault(_bare(attributes).get("name", ""), Survey())
            self._lines = range(1, 1)
        elif name == "table-row":
            given = _bare(attributes)
            self._lines = range(self._lines.stop, self._lines.stop + int(given.get("number-rows-repeated", 1)))
            self._columns = range(0)
            self._hidden = given.get("visibility", "visible") != "visible"
        elif name in ("table-cell", "covered-table-cell"):
            self._cell(attributes)

    def _cell(self, attributes: Attributes) -> None:
        given = _bare(attributes)
        self._columns = range(self._columns.stop, self._columns.stop + int(given.get("number-columns-repeated", 1)))
        self._formula = "formula" in given
        if not any(key.endswith(("value", "value-type")) for key in given):
            return
        self._survey.reach(self._lines.stop - 1, self._columns.stop - 1)
        self._survey.add_text(len(given.get("string-value", "")) * len(self._lines) * len(self._columns))
        if self._hidden:
            self._survey.hidden.update(self._lines)
        if given.get("value-type") == "percentage":
            self._survey.percents.update(self._places())

    def _places(self) -> Iterator[tuple[int, int]]:
        self._survey.reach(self._lines.stop - 1, self._columns.stop - 1)
        return ((line, column) for line in self._lines for column in self._columns)

    def text(self, content: str) -> None:
        if not content.strip():
            return
        self._survey.add_text(len(content) * len(self._lines) * len(self._columns))
        if self._formula and content.startswith(("#", "Err:")):
            self._survey.errors.update(dict.fromkeys(self._places(), content))

    def _check_total(self) -> None:
        """All sheets of this format are loaded at once."""
        check_extent(0, sum(each.height * each.width for each in self.surveys.values()))
        Survey().add_text(sum(each.characters for each in self.surveys.values()))

    def read(self, archive: ZipFile) -> dict[str, Survey]:
        _walk(archive, "content.xml", self.start, self.text)
        self._check_total()
        return self.surveys


def survey_ods(archive: ZipFile) -> dict[str, Survey]:
    return _OdsSheets().read(archive)
