"""What programs print and people paste, rewritten as plain delimited lines. No line changes its number."""

import csv
import re

_NUMBER = r"[<>]?[+-]?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?\+?"
_LIST = re.compile(rf"{_NUMBER}(?:(?:\s*[,;]\s*|\s+){_NUMBER}){{2,}}")
_NAMED = re.compile(r"(?P<name>[^\W\d][^:=<,;\t]*?)\s*(?::|=|<-)\s*(?P<rest>.*)", re.DOTALL)
_BRACKETED = re.compile(r"(?:c|(?:np\.)?array)?\(?[(\[{](.*?)[)\]}]\)?;?", re.DOTALL)
_MOST_LINES = 5000


def _with_row_names(lines: list[str]) -> list[str]:
    """R gives the rows' numbers no heading, and pandas heads an unnamed column 0."""
    if len(lines) < 4:
        return lines
    if lines[0] == ",0" and lines[1].startswith("0,") and lines[2].startswith("1,"):
        return ["Row,Value", *lines[1:]]
    start = re.match(r'"1"([\t ,;])', lines[1])
    if start is None or not lines[0].startswith('"') or not lines[2].startswith('"2"'):
        return lines
    header, first = (next(csv.reader([line], delimiter=start[1])) for line in lines[:2])
    is_short = len(header) == len(first) - 1 and not lines[1].endswith(('"', start[1]))
    return [f'"Row"{start[1]}{lines[0]}', *lines[1:]] if is_short else lines


def _listed(filled: list[str]) -> tuple[str, list[str]] | None:
    """The name and the numbers of one list: on one line, in brackets, or wrapped as R or a trailing comma shows."""
    printed = all(re.match(r"\[\d+\] ", line) for line in filled)
    text = " ".join(line.partition(" ")[2] if printed else line for line in filled).strip()
    named = _NAMED.fullmatch(text)
    text = named["rest"] if named else text
    bracketed = _BRACKETED.fullmatch(text)
    text = bracketed[1].strip() if bracketed else text
    wrapped = all(line.endswith(",") and ", " in line for line in filled[:-1])
    if not (printed or bracketed or wrapped) or not _LIST.fullmatch(text):
        return None
    # In 512,3 498,7 the commas are decimal marks, and in 1 250, 1 310 the spaces are for thousands.
    marks = {mark.strip() or " " for mark in re.split(_NUMBER, text) if mark}
    numbers = re.findall(_NUMBER, text)
    tight = "." not in text and re.search(r"\d,\d", text) and any(len(each) < 3 or each[0] == "0" for each in numbers)
    if len(marks) > 1 or tight or (", " in text and re.search(r"\d,\d", text)):
        return None
    return named["name"] if named else "", numbers


def _with_one_list(lines: list[str]) -> list[str]:
    first = next((place for place, line in enumerate(lines) if re.search(r"\d[\s,;]+[<>+-]?\d", line)), None)
    if first is None or len(lines) > _MOST_LINES or any(re.search(r"^\W*\d", line) for line in lines[:first]):
        return lines
    above = [line.strip() for line in lines[:first] if line.strip()]
    found = _listed([line.strip() for line in lines[first:] if line.strip()])
    if found is None or any(re.search(r"[\t;]|,\S", line) for line in above):
        return lines
    name, numbers = found
    return [*lines[:first], "\t".join([name, *numbers] if name else numbers)]


def as_plain_lines(lines: list[str]) -> list[str]:
    return _with_one_list(_with_row_names(lines))
