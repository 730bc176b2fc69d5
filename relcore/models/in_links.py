"""A short model as text for a link."""

import base64
import zlib

from relcore.core.errors import InputError
from relcore.models.model import Model
from relcore.models.model_file import model_text, parse_model

_LONGEST_LINK = 1800
_LONGEST_UNPACKED = 100_000


def packed(model: Model) -> str | None:
    """None if it is too long, or holds test results."""
    if model.tested:
        return None
    text = base64.urlsafe_b64encode(zlib.compress(model_text(model.to_dict()).encode(), 9)).decode().rstrip("=")
    return text if len(text) <= _LONGEST_LINK else None


def unpacked(text: str) -> Model:
    try:
        content = zlib.decompressobj().decompress(base64.urlsafe_b64decode(text + "=="), _LONGEST_UNPACKED)
    except (ValueError, zlib.error):
        raise InputError("The model in it is damaged, perhaps cut short.") from None
    return parse_model(content)
