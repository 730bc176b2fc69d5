"""What one cell holds: a number, perhaps with a unit, a bound or a remark; a gap; a slip; a date; or text."""

import functools
import re
import unicodedata
from typing import NamedTuple

_NUMBER = re.compile(
    r"(?P<digits>[+-]?(?:\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)*[.,]?|[.,]\d+))"
    r"(?:[eEdD](?P<power>[+-]?\d{1,4})|\s?[×x*·]\s?10\^(?P<times>[+-]?\d{1,3}))?"
    r"\s*(?P<unit>(?:[^\W\d]|[%°‰])(?:[^\W\d]|[%°/·*. -]|\^?[23](?!\d)){0,15})?"
)
_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_PUNCTUATION = re.compile(r"[\W_]+")
CODE = re.compile(r"[A-Za-z]{1,2}-?[0-9]+")  # the commonest label, which long files need told quickly
_DATE = re.compile(r"\d{4}-\d\d?-\d\d?.*|\d\d?[/-]\d\d?[/-]\d{2,4}.*|\d\d?\.\d\d?\.\d{2,4}\b.*|\d\d?:\d\d.*")
_NO_USABLE_VALUE = re.compile(r"(?i)[+-]?(inf(inity)?|∞)|(about|approx\.?|ca\.?) ?[\d.,]+")
_ERROR = re.compile(r"(?i)#[a-zäöüé¡/0_ ]{3,16}[!?]|#{3,}|err:\d+")
_BOUNDED = re.compile(r"(?i)(?P<sign>[<>]=?|[≤≥]|(?:over|under) )\s*(?P<rest>.+)|(?P<before>.*\d)\s?\+(?P<unit> ?\D*)")
_REMARKED = re.compile(
    r"(?P<number>[+-]?\d[\d.,]*(?:[eE][+-]?\d+)?(?: ?[^\W\d]{1,6})??)"
    r"(?P<remark> ?[*†‡?!]+| ?(?:±|\+/-).*| ?[(\[].*[^\W\d].*| (?:- )?[^\W\d]{2}.*)"
)
_POWER_OF_TEN = re.compile(r"10\^([+-]?\d{1,3})")
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_UNIT = re.compile(
    r"[kmgµμndc]?(?:pa|n|m|g|j|w|v|a|hz|s|ohm|ω|bar|nm|l)|[km]si|psi|kips?|lbf?s?|kgf|in|inch|ft|mil|%|‰|°[cf]?|"
    r"deg ?[cf]?|k|h|hrs?|hours?|min|sec|days?|k?cycles?|cyc|m?revs?|rpm|mph|kt|hv|hb|hrc|[µμu]ε|ue|t|strain|"
    r"cfs|cumecs?|knots"
)
_GAPS = {"", "n/a", "na", "n.a.", "n.a", "nan", "#n/a", "#nv", "<na>", "null", "none", "nil", "missing"} | {
    *("-", "--", "---", "–", "—", "?", ".", "nd", "n.d.", "no data", "not tested", "not measured", "k.a.", "*", "n/t")
}


class Stored(str):
    """A workbook's own number, which has no decimal mark to doubt."""


class Percent(Stored):
    """One that its format shows as a hundred times as much."""


class Struck(Stored):
    """One that is struck through."""


class Written(NamedTuple):
    """A value as it was typed. `bound` is > for one that is at least this, and < for one under it."""

    digits: str
    power: str
    unit: str
    bound: str = ""
    remark: str = ""


# The kinds of cell, a character each, so that a row's kinds are a short text.
EMPTY = " "
GAP = "-"
NUMBER = "n"
SLIP = "x"
DATE = "d"
TEXT = "t"


def tidy(cell: str) -> str:
    cell = cell.strip()
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", re.sub(r"[\xa0\u2009\u202f]", " ", cell))
        cell = re.sub(r"^[−–](?=[\d.,])|(?<=\d[eE])−", "-", cell)
        cell = re.sub(r"(?<=10)⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: "^" + raised[0].translate(_RAISED), cell)
        cell = re.sub(r"[０-９．，－＋]", lambda wide: unicodedata.normalize("NFKC", wide[0]), cell)
    if len(cell) > 4 and cell.startswith("**") and cell.endswith("**") and cell.strip("*"):
        return cell.strip("*")  # bold, in Markdown
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell.strip("'") if cell.startswith("'") else cell


@functools.lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """For comparing names: no case, accents or punctuation."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return _PUNCTUATION.sub(" ", text.casefold()).strip()


def split_number(cell: str) -> tuple[str, str, str] | None:
    """The digits as written, the exponent and the unit; None if the cell is no number."""
    if _PLAIN.fullmatch(cell):
        return cell, "", ""
    if power := _POWER_OF_TEN.fullmatch(cell):
        return "1", power[1], ""
    match = _NUMBER.fullmatch(cell)
    if match is None or _DATE.fullmatch(cell):
        return None
    unit = (match["unit"] or "").strip()
    if (" " in unit and not is_unit(unit)) or (unit and match["digits"].endswith(",")):
        return None
    return match["digits"], match["power"] or match["times"] or "", unit


def is_gap(cell: str) -> bool:
    return cell.casefold() in _GAPS


def split_value(cell: str) -> Written | None:
    """Also takes >300, 300+, <400 and 395 (a remark)."""
    if _PLAIN.fullmatch(cell):
        return Written(cell, "", "")
    if parts := split_number(cell):
        digits, power, unit = parts
        if unit and f" {unit}" in cell and len(unit) > 1 and unit.isalpha() and not is_unit(unit):
            return Written(digits, power, "", remark=unit)
        return Written(digits, power, unit)
    if bounded := _BOUNDED.fullmatch(cell):
        parts = split_number(bounded["rest"] or bounded["before"] + bounded["unit"])
        under = (bounded["sign"] or "").casefold().startswith(("<", "≤", "under"))
        return Written(*parts, bound="<" if under else ">") if parts else None
    remarked = _REMARKED.fullmatch(cell)
    if remarked and (parts := split_number(remarked["number"])) and (not parts[2] or is_unit(parts[2])):
        return Written(*parts, remark=remarked["remark"].strip(" -()[]"))
    return None


def is_error(cell: str) -> bool:
    """A formula that has no result, such as #DIV/0!."""
    return bool(_ERROR.fullmatch(cell))


def kind_of(cell: str) -> str:
    """A SLIP was surely meant as a number and is none, such as 5O1.2."""
    if _PLAIN.fullmatch(cell):
        return NUMBER
    if CODE.fullmatch(cell):
        return TEXT
    if is_gap(cell):
        return GAP if cell else EMPTY
    if _DATE.fullmatch(cell):
        return DATE
    if written := split_value(cell):
        # "12 specimens were tested" and "2024 results" are sentences.
        worded = written.remark[:1].isalpha() and written.digits.isdigit() and not re.search(r"[(\[]| - ", cell)
        return TEXT if worded and " " in written.remark else NUMBER
    if _NO_USABLE_VALUE.fullmatch(cell) or is_error(cell):
        return SLIP
    if cell[0].isalpha() and not re.fullmatch(r"\w\d*[.,]\d+", cell):
        return TEXT
    digits = sum(map(str.isdigit, cell))
    letters = sum(map(str.isalpha, cell))
    return SLIP if digits > letters and (cell[0] in "0123456789+-<>~≈≥≤(" or letters == 1) else TEXT


def is_numeric(cell: str) -> bool:
    return kind_of(cell) in (NUMBER, SLIP)


@functools.lru_cache(maxsize=4096)
def shape(label: str) -> str:
    """What labels of one series have in common: S-12 and T-7 are both a-0."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", label))


@functools.lru_cache(maxsize=4096)
def is_unit(cell: str) -> bool:
    if _PLAIN.fullmatch(cell):
        return False
    bare = unicodedata.normalize("NFKC", cell).casefold().strip("()[] ")
    parts = [re.sub(r"\^?-?[123]$", "", part) for part in re.split(r"[/·*. -]", bare) if part]
    return bool(parts) and (bool(_UNIT.fullmatch(bare)) or all(_UNIT.fullmatch(part) for part in parts))


def rough_value(cell: str) -> float | None:
    """A cell's size, good enough to find the table before its decimal mark is known."""
    parts = split_value(cell)
    if parts is None:
        return None
    whole, _, fraction = re.sub(r"[ '’]", "", parts[0]).replace(",", ".").rpartition(".")
    digits = f"{whole.replace('.', '')}.{fraction}" if "." in parts[0] or "," in parts[0] else fraction
    return float(f"{digits}e{parts[1] or 0}")
