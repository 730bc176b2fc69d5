"""TOML as it comes out of editors, mails and chats. What can mean only one thing is mended; the rest is explained."""

import re
import tomllib
from typing import Any

from relcore.core.errors import InputError
from relcore.reading.decoding import decode

_OTHER_FILES = {b"PK\x03\x04": "a Word or Excel file", b"{\\rtf": "rich text", b"%PDF": "a PDF"}
_CURLY = r"[“”„«][^“”„»\n]*[“”»]|[‘’][^‘’\n]*[‘’]"
# Text in quotes and comments, which are kept as they are, or what lies between them.
_PARTS = re.compile(
    rf"""(?P<kept>"{{3}}.*?"{{3}}|'{{3}}.*?'{{3}}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#[^\n]*)|(?P<curly>{_CURLY})"""
    r"""|(?P<bare>[^"'#“”„«‘’]+)""",
    re.DOTALL,
)
_INVISIBLE = str.maketrans(
    {
        **dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000\f\v", " "),
        **dict.fromkeys("\u200b\u2060\ufeff\u00ad\x1a"),
        **dict.fromkeys("−–", "-"),
    }
)
_BARE_MENDS: dict[str, Any] = {
    r"(=[ \t]*)(-?[\d.]+[ \t]?%)(?=[ \t]*(?:[,}\n]|$))": r'\1"\2"',
    r"(?<=[=\[,])([ \t]*-?)\.(?=\d)": r"\g<1>0.",
    r"(?<=[\d])\.(?=[ \t]*[,}\]\n])": ".0",
    r",(?=[ \t]*})": "",
    r"(?i)\b(family[ \t]*=[ \t]*)([a-z_-]+)(?=[ \t]*[,}\n])": r'\1"\2"',
    r"(?m)^([ \t]*)((?=\w*[^\x00-\x7f])\w+)(?=[ \t]*=)": r'\1"\2"',
    r"(?<=[\[, ])(True|False|TRUE|FALSE)(?=[ \t]*[,\]])": lambda match: match[1].lower(),
}
_CAUSES = {
    r"=[^\[]*\d,\d": "Write a number with a decimal point and no comma, as in 0.1 or 26500.",
    r"\d \d{3}\b": "Write a number with no space in it.",
    r";": "Part the entries with commas, and not with semicolons.",
    r"\{[^}]*$": "A table in { } must close on the same line.",
    r"^[^=]*:|\{[^}]*:": "Write = between a name and its value, and not a colon.",
    r"=\s*-?[\d.]+\s*(?![eE][+-]?\d)[^\W\d_]+\s*([,}]|$)": 'A number takes no unit. A variable takes unit = "MPa".',
    r"=\s*-?0\d": "Write a number with no leading zero.",
    r'\d\s+\w+\s*=|""\s+\w+\s*=': "Put a comma between two entries.",
    r"^\s*\[[^\]]*\s[^\]]*\]": "Write a heading with no space, as in [limit_states].",
    r"^[^=\[]*$": "Each line is a [heading], a name = value, or a comment that starts with #.",
    r"^\s*\w+\s+\w[^=]*=": "A name with a space in it goes in quotes.",
    r'^[^"]*(""[^"]*)*"[^"]*$': "A quotation mark is not closed.",
    r'=\s*[^\s"{\[]': 'A formula, or any other text, goes in quotes, as in g = "R - S".',
}


def _mended_part(match: re.Match[str]) -> str:
    if match["curly"]:
        return f'"{match[0][1:-1]}"'
    if match["kept"]:
        return match[0]
    text = match[0].translate(_INVISIBLE)
    for pattern, replacement in _BARE_MENDS.items():
        text = re.sub(pattern, replacement, text)
    return text


def _mended(text: str) -> str:
    """Every line keeps its number."""
    text = re.sub(r"\r\n?|[\u2028\x85]", "\n", text)
    return _PARTS.sub(_mended_part, re.sub(r"(?m)^[ \t]*```\w*[ \t]*$", "", text) + "\n")


def _explained(error: tomllib.TOMLDecodeError, text: str) -> str:
    lines = text.rstrip().split("\n")
    place = re.search(r"at line (\d+)", str(error))
    number = min(int(place[1]), len(lines)) if place else len(lines)
    line = lines[number - 1].strip()[:300]
    bare = re.sub(r"#.*", "", re.sub(r'"(?:\\.|[^"\\])*"', '""', line)).strip()
    cause = next((cause for pattern, cause in _CAUSES.items() if re.search(pattern, bare)), "")
    if re.search("overwrite|twice|Duplicate|mutate", str(error)):
        cause = "This name, key or heading is given twice."
    elif "Unescaped" in str(error):
        cause = "Write the formula as plain text, with no backslash."
    elif "Unclosed array" in str(error) or not cause:
        cause = f"{str(error).partition(' (at')[0]}."
    return f"Line {number}, {line[:80]!r}, is not valid TOML. {cause}"


def read_toml(content: bytes | str) -> dict[str, Any]:
    """A file that is valid as it stands is never changed. Raises InputError with the line and the cause."""
    for start, kind in _OTHER_FILES.items():
        if (content.encode(errors="replace") if isinstance(content, str) else content).startswith(start):
            raise InputError(f"This is {kind}. Save the model as plain text.")
    text = decode(content)[0]
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        text = _mended(text)
    if text.lstrip().startswith("{"):
        raise InputError("This is JSON, and a model file is TOML. A study file opens with relcore run, or in Reviews.")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explained(error, text)) from None
