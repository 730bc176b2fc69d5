"""“Run one campaign”: a room watches single results pile up into a distribution.

This keeps only the count. The page works out campaign number i from its seed, so the same clicks give the same dots:

    count, beside = campaign.buttons(request)  # above the first chart
    if count:
        campaign.tell(beside, count, f"the bound was unsafe {campaign.times(misses)}", specimens, span)
    show.chart(...)  # with parts.stacked_dots, or parts.ridges(dropped=...), of the first `count` results
"""

import html
from dataclasses import dataclass

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from relcore.charts import theme
from relcore.core import wording
from relcore.core.arrays import Array

MOST = 100
_IN_A_ROW = 20
_PAUSE_SECONDS = 0.25
_PLACES = 150  # along the strip; specimens that share one are drawn once


@dataclass
class _Tally:
    settings: object
    shown: int = 0
    wanted: int = 0
    due: bool = False

    def add(self, more: int, most: int) -> None:
        self.wanted = min(self.shown + more, most)
        self.shown = min(self.shown + 1, most)

    def clear(self) -> None:
        self.shown = 0
        self.wanted = 0


@st.fragment(run_every=_PAUSE_SECONDS)
def _run_next(tally: _Tally) -> None:
    """Called once by the page, then by the browser's timer, so that every control stays live between two dots."""
    if tally.due:
        tally.shown = min(tally.shown + 1, tally.wanted)
        st.rerun()
    tally.due = True


def buttons(settings: object, most: int = MOST) -> tuple[int, DeltaGenerator]:
    """Draws the buttons. Gives the campaigns run since `settings`, such as the request, last changed, and the place
    beside the buttons for `tell`. One call a page."""
    tally = st.session_state.get("campaigns")
    if tally is None or tally.settings != settings:
        tally = st.session_state["campaigns"] = _Tally(settings)
    full = tally.shown >= most
    with st.container(horizontal=True, vertical_alignment="center", key="campaign"):
        st.button(
            f"All {most} are run" if full else "Run one campaign",
            "campaign_one",
            on_click=tally.add,
            args=(1, most),
            type="primary",
            disabled=full,
        )
        st.button(f"Run {_IN_A_ROW}", "campaign_many", on_click=tally.add, args=(_IN_A_ROW, most), disabled=full)
        st.button("Clear", "campaign_clear", on_click=tally.clear, type="tertiary", disabled=not tally.shown)
        beside = st.empty()
        if tally.shown < tally.wanted:
            tally.due = False
            with st.container(width=1):
                _run_next(tally)
    return tally.shown, beside


def times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"


def _strip(specimens: Array, span: tuple[float, float], limit: float, label: str) -> str:
    low, high = min(span[0], limit), max(span[1], limit)

    def mark(share: float, look: str, text: str = "") -> str:
        return f'<span style="position:absolute;top:50%;left:{100 * share:.1f}%;{look}">{text}</span>'

    shares = np.clip((specimens - low) / (high - low or 1), 0, 1)
    at_limit = (limit - low) / (high - low or 1)
    marks = [mark(0, f"width:100%;border-top:1px solid {theme.GREY}")]
    for colour, own in ((theme.GREY, shares[specimens > limit]), (theme.RED, shares[specimens <= limit])):
        dot = f"width:.6em;height:.6em;margin:-.3em;border-radius:50%;opacity:.85;background:{colour}"
        marks += [mark(place / _PLACES, dot) for place in np.unique(np.round(own * _PLACES))]
    marks.append(mark(at_limit, f"height:1.3em;margin:-.65em -1px;border-left:2px solid {theme.RED}"))
    return (
        '<div style="display:flex;flex-wrap:wrap;gap:0 .7em;white-space:nowrap;font-size:.9em">'
        f'<span>{html.escape(label)}, and <span style="color:{theme.RED}">the limit</span></span>'
        f'<span style="position:relative;flex:1 10em;min-height:1.25em;margin-right:.4em">{"".join(marks)}</span></div>'
    )


def tell(
    beside: DeltaGenerator,
    count: int,
    outcome: str,
    specimens: Array | None = None,
    span: tuple[float, float] = (0.0, 1.0),
    limit: float = 0.0,
    label: str = "",
) -> None:
    """Says “7 campaigns: `outcome`.” Under it come the newest campaign's `specimens`, which fail at or under
    `limit`. The strip runs over `span` and the limit; keep that the same for every campaign."""
    said = f"<div><b>{wording.plural(count, 'campaign')}:</b> {html.escape(outcome)}.</div>"
    if specimens is not None:
        said += _strip(specimens, span, limit, label or f"The last one's {len(specimens):,} specimens")
    beside.html(f'<div class="relcore-campaign" style="line-height:1.25;min-width:min(22rem,90vw)">{said}</div>')
