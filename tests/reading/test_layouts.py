"""One file of each kind that has been misread. A | stands for a line's end."""

import pytest

from relcore import InputError
from relcore.reading.choices import Choices, Question
from relcore.reading.reader import read_content

FIVE = (412, 398, 431, 405, 426)
ROWS = "1,412|2,398|3,431|4,405|5,426"


def read(text, **choices):
    return read_content(text.replace("|", "\n"), Choices(**choices))


CLEAN = {
    "serial numbers": "Serial,Hours|1001,412|1002,398|1003,431|1004,405|1005,426",
    "an odd first label": "ID,UTS|A1,412|2,398|3,431|4,405|5,426",
    "specimens called units": "Kind,No,UTS|" + "|".join(f"Unit,{i},{v}" for i, v in enumerate(FIVE, 1)),
    "a pilot": "ID,UTS|Pilot,412|1,398|2,431|3,405|4,426",
    "an operator named Max": "ID,Operator,UTS|1,Li,412|2,Max,398|3,Jo,431|4,Li,405|5,Jo,426",
    "a line break in a heading": f'ID,"UTS|(MPa)"|{ROWS}',
    "one column, with statistics beside it": "UTS,,,|412,,Mean,414.4|398,,,|431,,,|405,,,|426,,,",
    "an empty aligned column": "ID  Notes  UTS  Width|"
    + "|".join(f"{i}          {v}  9.{i}" for i, v in enumerate(FIVE, 1)),
    "columns one space apart": "id   UTS temp|"
    + "|".join(f" {c} {v}.0 2{v % 7}.5" for c, v in zip("ABCDE", FIVE, strict=True)),
    "a requirement": f"ID,UTS|{ROWS}|Requirement,380|Characteristic value,371",
    "a machine's symbols": f"Nr,UTS|{ROWS}||x,414.4|s,13.9|V,3.35",
    "statistics on the left": "Mean,414.4,,ID,UTS|Min,398,,1,412|Max,431,,2,398|,,,3,431|,,,4,405|,,,5,426",
    "means of groups": "Set,UTS|A,412|A,398|Keskiarvo,405|A,431|A,405|A,426|Keskiarvo,420.7",
    "numbered columns": "ID,Width,UTS|1,2,3|1,9.9,412|2,10.2,398|3,9.8,431|4,10.1,405|5,10.0,426",
    "percentiles below": f"ID,UTS|{ROWS}||Hardness (HV),|1,131|2,128|3,135",
    "a curve below": f"ID,UTS|{ROWS}||Time,Load|" + "|".join(f"{i / 10},{37 * i}" for i in range(20)),
    "four header rows": f'Name,UTS|Parameters,Whole range|Pass/Fail,"35,50"|Unit,MPa|{ROWS}',
    "a gap": "ID,UTS|1,412|2,398|3,*|4,431|5,405|6,426",
    "aligned, with dates": "Nr  Date        UTS|"
    + "|".join(f"{i}   0{i}.03.2024  {v},0" for i, v in enumerate(FIVE, 1)),
    "rdb": "# A station|agency\tsite\tUTS|5s\t15s\t8s|" + "|".join(f"USGS\t0123\t{v}" for v in FIVE),
    "from R": '"width" "UTS"|' + "|".join(f'"{i}" 12.{i} {v}' for i, v in enumerate(FIVE, 1)),
    "on its side": "Specimen,1,2,3,4,5|UTS,412,398,431,405,426",
}


@pytest.mark.parametrize("kind", CLEAN)
def test_an_ordinary_file_is_read_right_with_no_doubt(kind):
    reading = read(CLEAN[kind], column="Hours" if kind == "serial numbers" else "UTS")
    assert (reading.values, reading.doubts) == (FIVE, ())


@pytest.mark.parametrize(
    "text",
    [
        "412 398 431 405 426",
        "UTS: 412, 398, 431, 405, 426",
        "x <- c(412, 398, 431, 405, 426)",
        "[1] 412 398 431|[4] 405 426",
        "UTS,412,398,431,405,426,Mean,414.4",
    ],
)
def test_a_pasted_list(text):
    assert read(text).values == FIVE


def test_specimens_at_a_condition_named_like_a_summary_are_kept():
    rows = "Min temp,412|Min temp,398|Min temp,431|Max temp,405|Max temp,426|Max temp,401"
    reading = read(f"Case,UTS|{rows}", condition="Case")
    assert (reading.values, reading.doubts) == ((*FIVE, 401), ())


@pytest.mark.parametrize(
    ("text", "line", "count"),
    [
        ("ID,UTS|Check,301|1,412|2,398|3,431|4,405", 2, 5),
        (f"ID,UTS|{ROWS}|ASTM A36,400", 7, 6),
        (f"ID,UTS|{ROWS}|6,-999", 7, 5),
        (f"ID,UTS|{ROWS}|6,#DIV/0!", 7, 5),
        (f"ID,UTS|{ROWS}|6,0|7,0", 7, 5),
        ("Cycles|1.250|980|1.410|2.200", 2, 4),
        (f"ID,UTS|{ROWS}|Extrapolated,371", 7, 6),
        (f"ID,UTS|{ROWS}|6,ND", 7, 5),
        (f"ID,UTS|{ROWS}|6*,371||* broke in the grip", 7, 6),
        ("ID,UTS,Valid|1,412,Y|2,398,N|3,431,Y|4,405,Y", 3, 4),
        ("Site,Q,Lead|A,,1.2|B,<,0.5|C,,2.1|D,,0.9", 3, 4),
        ("Gap|1.2|2.9|3.1|0.9|0|0", 6, 6),
        ("Gap|2.2|5.9|-1|4.2|3.7", 4, 5),
        ("ID,UTS,Note|1,412,|2,398,|3,,broke on loading|4,431,|5,405,", 4, 4),
        ("2024|41.2|39.8|43.1|40.5", 1, 5),
        ("Cycles|412k|398k|431k", 2, 3),
    ],
)
def test_what_could_be_read_two_ways_is_doubted_at_its_line(text, line, count):
    reading = read(text)
    assert len(reading.values) == count
    assert f"line {line}," in reading.doubts[0]


def test_rows_under_a_late_title_are_doubted():
    assert "--leave-out 9-10=" in read(f"ID,UTS|{ROWS}||Other supplier,|6,409|7,420").doubts[0]


@pytest.mark.parametrize(
    "text", ["Class,Count|400-420,3|420-440,9|440-460,4", "From,To,Count|400,420,3|420,440,9|440,460,4"]
)
def test_class_intervals_are_refused_with_the_cause(text):
    with pytest.raises(InputError, match="class intervals"):
        read(text)


def test_the_column_asked_for_chooses_the_table():
    text = f"ID,UTS|{ROWS}||ID,Modulus|1,70.1|2,71.4|3,69.8"
    assert read(text, column="Modulus").values == (70.1, 71.4, 69.8)
    assert "table 2" in read(text).doubts[0]
    assert read(text, table=1).doubts == ()


def test_two_measurements_are_a_question():
    with pytest.raises(Question) as asked:
        read("ID,Width,UTS|1,9.9,412|2,10.2,398|3,9.8,431")
    assert asked.value.options == ["Width", "UTS"]


def test_batches_side_by_side_may_differ_in_length():
    text = "Lot A,Lot B|412,405|398,426|431,"
    assert read(text).sample.batches == ("Lot A",) * 3 + ("Lot B",) * 2
    assert read(text).values == FIVE
    assert "Lot B" in read(text, column="Lot A").doubts[0]
