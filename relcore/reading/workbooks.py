"""From a workbook to a grid for each sheet."""

import io
import struct
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile
from zlib import error as ZlibError

from relcore.core.errors import InputError
from relcore.core.files import check_size
from relcore.reading import workbook_survey
from relcore.reading.cells import Percent, Stored, Struck, tidy
from relcore.reading.grid import Grid, Row
from relcore.reading.workbook_survey import Survey

MOST_UNPACKED = 150 * 2**20
_DAMAGE = (BadZipFile, ZlibError, ExpatError, struct.error, OSError, EOFError, RuntimeError, LookupError, ValueError)
_ZIP = b"PK\x03\x04"
_COMPOUND = b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes | str) -> bool:
    return isinstance(content, bytes) and content.startswith((_ZIP, _COMPOUND))


@contextmanager
def _refusing_damage(*own: type[Exception]) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except own + _DAMAGE as error:
        raise InputError(
            f"This binary file is not a readable workbook ({str(error)[:100]}). If it is damaged or has a password, "
            "save it again as .xlsx or CSV."
        ) from None


def _cell_text(cell: object) -> str:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return Stored(repr(cell).removesuffix(".0"))
    return tidy(str(cell))


def _grid(name: str, values: Sequence[Sequence[object]], survey: Survey) -> Grid:
    cells = [[cell if cell == "" else _cell_text(cell) for cell in row] for row in values]
    for places, shown in ((survey.percents, Percent), (survey.struck, Struck)):
        for line, column in places:
            if isinstance(cells[line - 1][column], Stored):
                cells[line - 1][column] = shown(cells[line - 1][column])
    for (line, column), text in survey.errors.items():
        cells += [[] for _ in range(line - len(cells))]
        cells[line - 1] += [""] * (column + 1 - len(cells[line - 1]))
        cells[line - 1][column] = text
    rows = [Row.of(line, row) for line, row in enumerate(cells, 1) if any(row)]
    return Grid(rows, None, f"sheet {name}", frozenset(survey.hidden))


class Workbook:
    """`sheets` says for each name whether it is in view. A sheet is loaded only when it is asked for."""

    sheets: dict[str, bool]

    def grid(self, name: str) -> Grid:
        raise NotImplementedError


class _Zipped(Workbook):
    """.xlsx, .xlsm, .xlsb and .ods."""

    def __init__(self, content: bytes) -> None:
        from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._damage = CalamineError
        with _refusing_damage(CalamineError):
            self._archive = ZipFile(io.BytesIO(content))
            if sum(item.file_size for item in self._archive.infolist()) > MOST_UNPACKED:
                raise InputError("The workbook unpacks past the limit of 150 MB. Save the one sheet as CSV.")
            self._parts = {name.lower() for name in self._archive.namelist()}
            self._ods = workbook_survey.survey_ods(self._archive) if "content.xml" in self._parts else {}
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        tables = [each for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        self.sheets = {each.name: each.visible == SheetVisibleEnum.Visible for each in tables}

    def _survey(self, name: str) -> Survey:
        if "xl/workbook.xml" in self._parts:
            return workbook_survey.survey_xlsx(self._archive, name)
        if "xl/workbook.bin" in self._parts:
            return workbook_survey.survey_xlsb(self._archive, name)
        return self._ods[name]

    def grid(self, name: str) -> Grid:
        with _refusing_damage(self._damage):
            survey = self._survey(name)
            return _grid(name, self._book.get_sheet_by_name(name).to_python(skip_empty_area=False), survey)


class _Legacy(Workbook):
    """.xls, whose rows are loaded each at its own length."""

    def __init__(self, content: bytes) -> None:
        import xlrd

        self._damage = xlrd.XLRDError, xlrd.compdoc.CompDocError, AssertionError
        with _refusing_damage(*self._damage):
            self._book = xlrd.open_workbook(
                file_contents=content,
                logfile=io.StringIO(),
                formatting_info=True,
                on_demand=True,
                ragged_rows=True,
                ignore_workbook_corruption=True,
            )
            self.sheets = {}
            for name in self._book.sheet_names():
                self.sheets[name] = self._book.sheet_by_name(name).visibility == 0
                self._book.unload_sheet(name)

    def _is_struck(self, style: int) -> bool:
        font = self._book.xf_list[style].font_index
        return font < len(self._book.font_list) and bool(self._book.font_list[font].struck_out)

    def _is_percent(self, style: int) -> bool:
        found = self._book.format_map.get(self._book.xf_list[style].format_key)
        return found is not None and workbook_survey.is_percent_format(found.format_str or "")

    def grid(self, name: str) -> Grid:
        import xlrd

        with _refusing_damage(*self._damage):
            sheet = self._book.sheet_by_name(name)
            survey = Survey(hidden={index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden})
            values = [sheet.row_values(index) for index in range(sheet.nrows)]
            for line, row in enumerate(values, 1):
                for column, kind in enumerate(sheet.row_types(line - 1)):
                    if row[column] != "":
                        survey.reach(line, column)
                    if kind == xlrd.XL_CELL_TEXT:
                        survey.add_text(len(row[column]))
                    elif kind == xlrd.XL_CELL_ERROR:
                        row[column] = xlrd.error_text_from_code[row[column]]
                    elif kind == xlrd.XL_CELL_BOOLEAN:
                        row[column] = bool(row[column])
                    elif kind == xlrd.XL_CELL_DATE:
                        row[column] = xlrd.xldate_as_datetime(min(row[column], 2e6), self._book.datemode)
                    elif kind == xlrd.XL_CELL_NUMBER and self._is_percent(sheet.cell_xf_index(line - 1, column)):
                        survey.percents.add((line, column))
                    elif kind == xlrd.XL_CELL_NUMBER and self._is_struck(sheet.cell_xf_index(line - 1, column)):
                        survey.struck.add((line, column))
            return _grid(name, values, survey)


def open_workbook(content: bytes) -> Workbook:
    check_size(len(content))
    return _Zipped(content) if content.startswith(_ZIP) else _Legacy(content)
