"""The verdict card, the same on a page, in a review and in a report."""

import functools
import html
from pathlib import Path

from relcore.analyses.common.result import Result

_ICONS = {"good": "✓", "caution": "!", "bad": "✕", "neutral": "="}


@functools.cache
def card_style() -> str:
    return Path(__file__).with_name("card.css").read_text("utf-8")


def _paragraph(kind: str, text: str, stressed: str = "") -> str:
    ending = f" <b>{html.escape(stressed)}</b>" if stressed else ""
    return f'<p class="{kind}">{html.escape(text)}{ending}</p>' if text or stressed else ""


def card_html(result: Result) -> str:
    """A result that is questioned keeps its verdict, and loses its green."""
    tone = result.tone()
    questions = result.questions()
    icon = _ICONS[tone]
    word = result.outcome_word()
    if questions and tone == "good":
        word += ", but check"
        tone = "neutral"
        icon = "?"
    badge = f'<p class="word"><span aria-hidden="true">{icon}</span>{html.escape(word)}</p>' if word else ""
    short = result.in_short()
    lines = [
        *(_paragraph("question", text) for text in questions),
        _paragraph("first", short),
        _paragraph("headline" if short else "headline first", result.headline),
        _paragraph("caveat", "", result.caveat()),
        _paragraph("figures", f"{result.beta_line()} {result.margin_line()}".strip(), result.disagreement()),
    ]
    return f'<div class="relcore-card {tone}" role="status">{badge}<div class="said">{"".join(lines)}</div></div>'
