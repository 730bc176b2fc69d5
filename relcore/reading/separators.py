"""What separates the cells of a text file."""

import csv
import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from relcore.reading import vocabulary
from relcore.reading.cells import is_gap, is_numeric, is_unit, shape, split_value, tidy

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " ", "none": ""}


_SETTING = re.compile(r"(?![^:=]*\d\"?[\t;|,]{2}).*((?<!\d):|:(?!\d)|(?<![<>])=)")


class Separator(NamedTuple):
    """`rival` is another that the lines allow, and `example` a line that it would split otherwise."""

    mark: str
    rival: str | None = None
    example: str = ""


def words(line: str) -> list[str]:
    """Split on spaces, keeping a unit or a remark with the word before it, and a bound with the one after."""
    found: list[str] = []
    for word in re.findall(r'"[^"]*"|\([^()]*\)|[<>≤≥]=? ?\S+|\S+', line):
        attached = word[0] in "([" or (len(word) > 1 and is_unit(word) and not is_gap(word))
        if found and attached and not (is_unit(found[-1]) or is_gap(found[-1])) and found[-1][0] not in "([":
            found[-1] += f" {word}"
        elif word != '"':
            found.append(word.strip('" ') or "-")
    return found


def _are_alike(groups: list[str], lines: int) -> bool:
    """Of 412 398 431: the groups of one long number are not all of a size."""
    if len(groups) < 9 or lines < 2 or not all(re.fullmatch(r"[1-9]\d\d", each) for each in groups):
        return False
    return int(max(groups)) < 1.5 * int(min(groups))


def _one_number_or_two(mark: str, numeric: list[str], heading: str | None) -> Separator:
    """For lines such as 512,3 or 1 234, each of which could be read either way."""
    pairs = [line.split(mark, 1) for line in numeric if mark in line and not line.startswith('"')]
    pairs = [pair for pair in pairs if pair[1][:1].isdigit()]
    if len(pairs) < len(numeric):
        return Separator("")
    first = [pair[0] for pair in pairs]
    second = [pair[1] for pair in pairs]
    steps = [int(b) - int(a) for a, b in pairwise(first)] if all(map(str.isdecimal, first)) else []
    counter = len(steps) > 1 and steps.count(1) >= 0.7 * len(steps)
    # A second column has no leading zeros, and a fraction seldom has over three digits of varying length.
    padded = any(re.match(r"0\d", each) for each in second)
    long = len(set(map(len, second))) > 1 and max(map(len, second)) > 3
    one = Separator("")
    two = Separator(mark)
    likely_one = Separator("", mark, numeric[0])
    likely_two = Separator(mark, "", numeric[0])
    if _are_alike([part for line in numeric for part in line.split(mark)], len(numeric)):
        return two if heading is not None and mark in heading and mark == "," else likely_two
    if heading is None:
        if counter:
            return two if int(first[0]) <= 1 else likely_two
        short = mark == "," and (len(set(second)) > 2 or set(second) == {"0", "5"})
        twins = all(len(a) == len(b) > 3 for a, b in pairs)
        return one if short and (padded or not (long or twins)) else likely_one
    names = words(heading) if mark == " " else next(csv.reader([heading]))
    if len(names) == 1:
        twins = mark == " " and " " in heading and not padded and all(len(each) == 3 for each in first)
        is_doubtful = (twins and not vocabulary.ends_in_brackets(heading)) or (
            counter and len(set(first)) == len(first)
        )
        return likely_one if is_doubtful else one
    if counter or vocabulary.names_an_id(names[0]):
        return two
    if not is_unit(names[-1]):
        if mark == ",":
            return likely_one if names[-1].startswith(" ") and (padded or max(map(len, second)) < 3) else two
        return one if padded or vocabulary.ends_in_brackets(heading) else likely_one
    if not padded and len(names[-1]) == 1:  # a letter names a column as readily as a unit
        return likely_one
    if padded or mark == " " or max(map(len, second)) < 3:
        return one
    return likely_one if names[-1].startswith(" ") and not long else likely_two


def _heading_over(lines: list[str], first: int) -> str | None:
    """The line above this one, or the one above that if it holds only units."""
    if first > 1 and all(is_unit(part) or is_gap(part) for part in re.split(r"[, ]+", tidy(lines[first - 1]))):
        first -= 1
    return tidy(lines[first - 1]) if first else None


def _is_a_list(lines: list[str]) -> bool:
    """Numbers pasted on one line with spaces, perhaps under a name."""
    last = words(lines[-1])
    alone = not any(any(map(is_numeric, words(line))) for line in lines[:-1]) or len(lines) == 1
    listed = sum(split_value(word) is not None and not word.endswith(",") for word in last)
    return alone and listed >= max(3, len(last) - 3) and not re.search(r"[\t;|]", lines[-1])


def _gaps_show_commas(lines: list[str], holding: list[int], with_comma: list[int]) -> bool:
    """A row such as 3,n/a shows that the comma separates, though 2,516.6 beside it could be one number."""
    gapped = [
        i for i in holding if re.fullmatch(r"[\d.]+,[^,]*", lines[i]) and is_gap(tidy(lines[i].partition(",")[2]))
    ]
    if not gapped or len(with_comma) < 3 or with_comma != holding[-len(with_comma) :]:
        return False
    above = (_heading_over(lines, with_comma[0]) or "").split(",")
    return any(not lines[i].endswith(",") for i in gapped) or (len(above) == 2 and not is_unit(above[1]))


def _among_single_numbers(lines: list[str], single: list[int]) -> Separator:
    first = single[0]
    # A first specimen such as A1,395 or 1,n/a is no heading.
    while first > 1 and re.fullmatch(r"[^,]*,[^,]+", lines[first - 1]) and "," in lines[first - 2]:
        last = tidy(lines[first - 1].rpartition(",")[2])
        if not (is_numeric(last) or is_gap(last)):
            break
        first -= 1
    heading = _heading_over(lines, first)
    numeric = [tidy(lines[i]) if "," in lines[i] else lines[i] for i in single]
    if Counter(line.count(",") for line in numeric).most_common(1)[0][0] > 1 and heading and "," in heading:
        return Separator(",")
    if all(line.endswith(",") for line in numeric[:-1]) and len(numeric) > 1:
        return Separator(",")
    # Other rows, such as A1,395 or 7,>1000, may show that the comma separates.
    others = [line.split(",") for i, line in enumerate(lines[first:], first) if i not in set(single)]
    two_headings = heading is not None and heading.count(",") == 1 and ", " not in heading
    shown = any(len(parts) == 2 and is_numeric(tidy(parts[1])) and ":" not in parts[0] for parts in others)
    if two_headings and shown and all("," in line for line in numeric):
        return Separator(",")
    found = [_one_number_or_two(mark, numeric, heading) for mark in ", "]
    return next((each for each in found if each != Separator("")), Separator(""))


def _mark_beside_a_column(single: list[str], holding: list[str]) -> str:
    """The mark of a few rows that go on with notes, where the others hold one value alone."""
    shapes = set(map(shape, single))
    for mark in "\t;|":
        noted = [line for line in holding if mark in line and shape(line.partition(mark)[0]) in shapes]
        if len(noted) > 1 or any(2 * mark in line for line in noted):
            return mark
    noted = [line for line in holding if ",," in line]
    return "," if shapes and (len(noted) > 1 or any(not line.endswith(",") for line in noted)) else ""


def find_separator(all_lines: list[str]) -> Separator:
    lines = [line.strip(" ") for line in all_lines if line.strip() and not re.match(r"\s*#(?!\w*\d\W)", line)]
    lines = lines if len(lines) <= 600 else lines[:300] + lines[-300:]
    if not lines or _is_a_list(lines):
        return Separator(" " if lines else "")
    # The lines of the table are mostly digits; those of a preamble are mostly letters.
    pieces = [[tidy(piece) for piece in re.split(r'[\t;|, "]+', line[:2000])] for line in lines]
    holding = [i for i, cells in enumerate(pieces) if any(map(is_numeric, cells))]
    bare = [i for i in holding if not _SETTING.match(lines[i])]
    holding = bare if len(bare) >= 3 else holding
    unquoted = [re.sub(r'"[^"]*"', "", lines[i]) for i in holding]
    for mark in "\t;|":
        if sum(mark in line for line in unquoted) > len(holding) / 2:
            return Separator(mark)
    single = [i for i in holding if _is_one_value(tidy(lines[i].strip('"\t')))]
    if mark := _mark_beside_a_column([lines[i] for i in single], unquoted):
        return Separator(mark)
    with_comma = [i for i, line in zip(holding, unquoted, strict=True) if "," in line]
    if _gaps_show_commas(lines, holding, with_comma):
        return Separator(",")
    if len(single) > len(holding) / 2:
        return _among_single_numbers(lines, single)
    spaced = [line for line in unquoted if " " in line and not re.search(r"(?<!\d),|,(?!\d)", line)]
    aligned = [line for line in spaced if any(map(is_numeric, words(line))) and not re.search(r",\d+\.", line)]
    usual = Counter(lines[i].count(",") for i in with_comma).most_common(1)[0][0] if with_comma else -1
    headed = any(lines[i - 1].count(",") == usual and i - 1 not in holding for i in with_comma if i)
    in_columns = sum(bool(re.search(r"\S  +\S", line)) for line in spaced) > len(holding) / 2
    if len(with_comma) > len(holding) / 2 and not in_columns:
        if headed or len(aligned) <= len(holding) / 2:
            return Separator(",")
        return Separator(" ", ",", lines[with_comma[0]])
    return Separator(" " if sum(" " in line for line in unquoted) > len(holding) / 2 else "")


def _is_one_value(line: str) -> bool:
    written = split_value(line)
    if written is None or "  " in line or (written.remark and re.search(r"[\d,]", written.remark)):
        return False
    # 1,2150.5 is two cells: no thousands mark stands before four digits and a point.
    return not re.search(r"^\d+,(\d{1,2}|\d{4,})\.|\.\d{1,2},|\.\d{4,},|,\d*\.\d*[,.]", written.digits)
