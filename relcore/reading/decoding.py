"""From a file's bytes to text."""

import codecs
import os
import re
from pathlib import Path

from relcore.core.errors import InputError

MOST_BYTES = 20 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_OTHER_SCRIPTS = ["cp1251", "cp932", "gb18030", "cp949", "big5", "cp1253", "koi8_r"]


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(f"The file is past the limit of {MOST_BYTES // 2**20} MB.")


def read_bytes(path: str | Path) -> bytes:
    try:
        with open(path, "rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    check_size(len(content))
    return content


def write_text(path: str | Path, text: str) -> None:
    """An existing file is replaced only by a complete one."""
    target = Path(path).resolve()
    partial = target.with_name(f".{target.name}.{os.getpid()}.part") if target.is_file() else target
    try:
        partial.write_text(text, encoding="utf-8", newline="")
        if partial != target:
            partial.replace(target)
    except OSError as error:
        if partial != target:
            partial.unlink(missing_ok=True)
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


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
