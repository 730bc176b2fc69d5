"""Uploads that hold whole columns of numbers: pairs, and a panel's property curves."""

from relcore.core.cache import memoised
from relcore.reading.choices import Choices, Question
from relcore.reading.choosing import open_sheet
from relcore.reading.workbooks import is_workbook
from relcore.ui import controls, show


@memoised
def _sheets_to_choose_from(content: bytes | str) -> list[str]:
    try:
        if is_workbook(content):
            open_sheet(content, Choices())
    except Question as question:
        return question.options
    return []


def choices_for(content: bytes | str, key: str) -> Choices:
    """With a choice of sheet, where several could be meant."""
    names = _sheets_to_choose_from(content)
    if not names:
        return Choices()
    options = {"": "Choose…", **{name: name for name in names}}
    sheet = controls.choice(f"{key}_sheet", "Sheet", options, "The sheet with the numbers.", private=True)
    if not sheet:
        show.ask("Choose the sheet that holds the numbers.")
    return Choices(sheet)
