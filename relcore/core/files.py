"""Reading and writing whole files, within the limit on size."""

import os
from pathlib import Path

from relcore.core.errors import InputError

MOST_BYTES = 20 * 2**20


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
