"""From a file's bytes to text."""

import codecs
import re

from relcore.core.errors import InputError
from relcore.core.files import check_size

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_OTHER_SCRIPTS = ["cp1251", "cp932", "gb18030", "cp949", "big5", "cp1253", "koi8_r"]


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:4000]
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[start::2].count(0) > len(head) / 4 and head[1 - start :: 2].count(0) < len(head) / 20:
            return encoding
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        # Western text has its accents one or two at a time; a detector misjudges such short evidence.
        if re.search(rb"[\x80-\xff]{4}", content):
            from charset_normalizer import from_bytes

            match = from_bytes(content[:50_000], cp_isolation=_OTHER_SCRIPTS).best()
            if match is not None:
                return match.encoding
        return "mac-roman" if b"\r" in content and b"\n" not in content else "cp1252"
    return "utf-8"


def decode(content: bytes | str) -> tuple[str, str]:
    """The text with plain line ends, and the name of its encoding."""
    check_size(len(content))
    encoding = "utf-8" if isinstance(content, str) else _encoding(content)
    text = content if isinstance(content, str) else content.decode(encoding, errors="replace")
    text = text.rstrip("\x00\x1a")
    if _CONTROL.search(text) or text.startswith("%PDF"):
        raise InputError("This is a binary file, not text or a workbook. Save it as CSV or .xlsx.")
    text = text.replace("\ufeff", "").replace("\u200b", "")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), encoding
