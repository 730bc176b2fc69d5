"""What one cell holds: a number, perhaps with a unit; a gap; a slip; or text."""

import re
import unicodedata

_NUMBER = re.compile(
    r"(?P<digits>[+-]?(?:\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)*[.,]?|[.,]\d+))"
    r"(?:[eEdD](?P<power>[+-]?\d{1,4})|\s?[×x*]\s?10\^(?P<times>[+-]?\d{1,3}))?"
    r"\s*(?P<unit>(?:[^\W\d]|[%°‰])(?:[^\W\d]|[%°/·*. -]|\^?[23](?!\d)){0,15})?"
)
_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_DATE = re.compile(r"\d{4}-\d\d?-\d\d?.*|\d\d?[/-]\d\d?[/-]\d{2,4}.*|\d\d?\.\d\d?\.\d{2,4}\b.*|\d\d?:\d\d.*")
_NO_USABLE_VALUE = re.compile(
    r"(?i)[+-]?(inf(inity)?|∞)|#[a-z/0]+[!?]|(about|approx\.?|ca\.?|over|under) ?[\d.,]+|\d+[.,]\d+ [^%]+"
)
_UNIT = re.compile(
    r"[kmgµμndc]?(?:pa|n|m|g|j|w|v|a|hz|s|ohm|ω|bar|nm|l)|[km]si|psi|kips?|lbf?s?|kgf|in|inch|ft|mil|%|‰|°[cf]?|"
    r"deg ?[cf]?|k|h|hrs?|hours?|min|sec|days?|k?cycles?|cyc|m?revs?|rpm|mph|kt|hv|hb|hrc|[µμu]ε|ue|t|strain"
)
_GAPS = {"", "n/a", "na", "n.a.", "n.a", "nan", "#n/a", "#nv", "<na>", "null", "none", "nil", "missing"} | {
    *("-", "--", "---", "–", "—", "?", ".", "nd", "n.d.", "no data", "not tested", "not measured", "k.a.")
}


class Stored(str):
    """A workbook's own number, which has no decimal mark to doubt."""


def tidy(cell: str) -> str:
    cell = cell.strip()
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", re.sub(r"[\xa0\u2009\u202f]", " ", cell))
        cell = re.sub(r"^[−–](?=[\d.,])|(?<=\d[eE])−", "-", cell)
        cell = re.sub(r"[０-９．，－＋]", lambda wide: unicodedata.normalize("NFKC", wide[0]), cell)
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell.strip("'") if cell.startswith("'") else cell


def folded(text: str) -> str:
    """For comparing names: no case, accents or punctuation."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.split(r"[\W_]+", letters.casefold())).strip()


def split_number(cell: str) -> tuple[str, str, str] | None:
    """The digits as written, the exponent and the unit; None if the cell is no number."""
    if _PLAIN.fullmatch(cell):
        return cell, "", ""
    match = _NUMBER.fullmatch(cell)
    if match is None or _DATE.fullmatch(cell):
        return None
    unit = (match["unit"] or "").strip()
    if (" " in unit and not is_unit(unit)) or (unit and match["digits"].endswith(",")):
        return None
    return match["digits"], match["power"] or match["times"] or "", unit


def is_gap(cell: str) -> bool:
    return cell.casefold() in _GAPS


def is_numeric(cell: str) -> bool:
    """True for a number, and for what was surely meant as one, such as 5O1.2 or >300."""
    if split_number(cell) is not None or _NO_USABLE_VALUE.fullmatch(cell):
        return True
    digits, letters = sum(map(str.isdigit, cell)), sum(map(str.isalpha, cell))
    if digits <= letters or _DATE.fullmatch(cell):
        return False
    return cell[0] in "0123456789+-<>~≈≥≤(" or (letters == 1 and bool(re.fullmatch(r"\w+[.,]\d+", cell)))


def is_unit(cell: str) -> bool:
    bare = unicodedata.normalize("NFKC", cell).casefold().strip("()[] ")
    parts = [re.sub(r"\^?-?[123]$", "", part) for part in re.split(r"[/·*. -]", bare) if part]
    return bool(parts) and (bool(_UNIT.fullmatch(bare)) or all(_UNIT.fullmatch(part) for part in parts))


def rough_value(cell: str) -> float | None:
    """A cell's size, good enough to find the table before its decimal mark is known."""
    parts = split_number(cell)
    if parts is None:
        return None
    whole, _, fraction = re.sub(r"[ '’]", "", parts[0]).replace(",", ".").rpartition(".")
    digits = f"{whole.replace('.', '')}.{fraction}" if "." in parts[0] or "," in parts[0] else fraction
    return float(f"{digits}e{parts[1] or 0}")
