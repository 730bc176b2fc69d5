import io
import subprocess
import sys
import zipfile

import openpyxl
import pytest
import xlwt

from relcore import InputError
from relcore.reading.choices import Choices, Decision
from relcore.reading.reader import read_content

VALUES = (0.412, 0.398, 0.431, 0.405, 0.426)
_OFFICE = "urn:oasis:names:tc:opendocument:xmlns"


def saved(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def zipped_ods(rows):
    spaces = " ".join(f'xmlns:{name}="{_OFFICE}:{name}:1.0"' for name in ("office", "table", "text"))
    sheet = f'<office:spreadsheet><table:table table:name="S">{rows}</table:table></office:spreadsheet>'
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f'<manifest:manifest xmlns:manifest="{_OFFICE}:manifest:1.0"/>')
        body = f"<office:body>{sheet}</office:body>"
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return content.getvalue()


def ods_number(value, kind="float", times=1):
    repeated = f'table:number-columns-repeated="{times}"'
    return f'<table:table-cell office:value-type="{kind}" office:value="{value}" {repeated}/>'


def ods_row(cells, more=""):
    return f"<table:table-row {more}>{cells}</table:table-row>"


def ods(error=False, hidden=None, percent=False):
    rows = [
        ods_row(
            ods_number(value, "percentage" if percent else "float"),
            'table:visibility="filter"' if line == hidden else "",
        )
        for line, value in enumerate(VALUES, 1)
    ]
    failed = 'office:value-type="string" office:string-value="" table:formula="of:=1/0"'
    rows += [ods_row(f"<table:table-cell {failed}><text:p>#DIV/0!</text:p></table:table-cell>")] if error else []
    return zipped_ods("".join(rows))


def xlsx(error=False, hidden=None, percent=False):
    book = openpyxl.Workbook()
    for line, value in enumerate([*VALUES, "#DIV/0!"] if error else VALUES, 1):
        book.active.cell(line, 1, value).number_format = "0.0%" if percent else "General"
        book.active.row_dimensions[line].hidden = line == hidden
    return saved(book)


def xls(error=False, hidden=None, percent=False):
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for line, value in enumerate(VALUES, 1):
        sheet.write(line - 1, 0, value, xlwt.easyxf(num_format_str="0.0%" if percent else "General"))
        sheet.row(line - 1).hidden = line == hidden
    if error:
        sheet.row(len(VALUES)).set_cell_error(0, "#DIV/0!")
    return saved(book)


each_format = pytest.mark.parametrize("write", [xlsx, xls, ods])


@each_format
@pytest.mark.parametrize(
    ("feature", "said"),
    [({"error": True}, "line 6, “#DIV/0!”"), ({"hidden": 2}, "line 2"), ({"percent": True}, "as 41.2%")],
)
def test_what_the_user_saw_otherwise_is_doubted(write, feature, said):
    assert read_content(write(), Choices()).doubts == ()
    reading = read_content(write(**feature), Choices())
    assert reading.values == VALUES
    assert said in reading.doubts[0]


@each_format
def test_hidden_rows_are_left_out_or_kept_at_a_word(write):
    for keep, count in ((True, 5), (False, 4)):
        reading = read_content(write(hidden=2), Choices(decisions=(Decision("hidden", keep, "another alloy"),)))
        assert (len(reading.values), reading.doubts) == (count, ())


def test_a_value_that_is_struck_through_is_doubted():
    book = openpyxl.load_workbook(io.BytesIO(xlsx()))
    book.active["A3"].font = openpyxl.styles.Font(strike=True)
    assert "line 3, “0.431” is marked as invalid" in read_content(saved(book), Choices()).doubts[0]


def test_a_hidden_sheet_is_skipped_and_said():
    book = openpyxl.load_workbook(io.BytesIO(xlsx()))
    book.copy_worksheet(book.active).sheet_state = "hidden"
    assert "1 hidden sheet skipped" in read_content(saved(book), Choices()).sample.source


def test_merged_cells_name_columns_and_batches():
    book = openpyxl.Workbook()
    rows = [("Lot", "Strength", None), (None, "Yield", "Ultimate"), ("A", 301, 412), (None, 305, 398), (None, 299, 431)]
    for row in (*rows, ("B", 310, 405), (None, 302, 426)):
        book.active.append(row)
    for cells in ("A1:A2", "B1:C1", "A3:A5", "A6:A7"):
        book.active.merge_cells(cells)
    reading = read_content(saved(book), Choices(column="Strength Ultimate", batch="Lot"))
    assert (reading.values, reading.sample.batches) == ((412, 398, 431, 405, 426), tuple("AAABB"))


def far_xlsx():
    book = openpyxl.load_workbook(io.BytesIO(xlsx()))
    book.active.cell(20_000, 2_000, 1)
    return saved(book)


def far_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    sheet.write(0, 0, 1)
    sheet.write(65_535, 255, 2)
    return saved(book)


def far_ods():
    empty = ods_row("<table:table-cell/>", 'table:number-rows-repeated="1000000"')
    far = ods_row('<table:table-cell table:number-columns-repeated="16000"/>' + ods_number(2))
    return zipped_ods(ods_row(ods_number(1)) + empty + far)


def repeated_ods():
    return zipped_ods(ods_row(ods_number(1, times=4000), 'table:number-rows-repeated="10000"'))


@pytest.mark.parametrize("write", [far_xlsx, far_xls, far_ods, repeated_ods])
def test_a_far_cell_is_refused_with_the_limit(write):
    with pytest.raises(InputError, match="past the limit"):
        read_content(write(), Choices())


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's account of memory")
def test_small_files_that_span_many_cells_stay_under_500_mb(tmp_path):
    commas = "\n".join(["id,UTS" + "," * 16_000, *(f"{i},{400 + i * 37 % 1000 / 10}" for i in range(1, 25_000))])
    for place, content in enumerate([far_xlsx(), far_xls(), far_ods(), repeated_ods(), commas.encode()]):
        (tmp_path / str(place)).write_bytes(content)
    script = (
        "import contextlib, pathlib, relcore\n"
        "for path in pathlib.Path().iterdir():\n"
        "    with contextlib.suppress(relcore.InputError):\n"
        "        print('read', len(relcore.read_tests(path).values))\n"
        "print(pathlib.Path('/proc/self/status').read_text().split('VmHWM:')[1].split()[0])"
    )
    ran = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    *read, kilobytes = ran.stdout.splitlines()
    assert read == ["read 24999"]
    assert int(kilobytes) < 500_000
