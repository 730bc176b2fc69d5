"""The visitor's unfinished work, on its way to their browser and back."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from relcore.core.errors import InputError
from relcore.estimation.data_sets import DataSet
from relcore.records.kept_drafts import LARGEST_DATA, Description, KeptDrafts, KeptFile, ModelStep, parse_drafts
from relcore.ui import editor, limits, pasting, state
from relcore.ui.history import MOST_STEPS, History
from relcore.ui.navigation import PAGES

Step = TypeVar("Step")
_UNDO_CHARACTERS = 150_000
_PAGES_WITH_TESTS = ("test-data", "allowables", "bounds")
_PAGES_WITH_MODEL = ("model", "design", "sampling")
_SUMMARY = ("summary_n", "summary_mean", "summary_std")
_TARGET = ("target_pf", "target", "confidence")


def _latest(steps: History[Step], size: Callable[[Step], int]) -> list[Step]:
    """The present step, and as many before it as there is room for."""
    kept = [steps.now]
    room = _UNDO_CHARACTERS
    for step in reversed(steps.before):
        room -= size(step)
        if room < 0:
            break
        kept.insert(0, step)
    return kept


def _file() -> tuple[str, bytes] | None:
    held = state.get("file")
    return held if isinstance(held, tuple) else None


def snapshot() -> KeptDrafts | None:
    """None while the visitor has entered nothing of their own."""
    values = state.visit().values
    models = _latest(editor.history(), lambda step: len(repr(step))) if editor.has_started() else []
    pasted = ["" if len(text) > LARGEST_DATA else text for text in _latest(pasting.history(), len)]
    file = _file()
    summary = tuple(map(state.get, _SUMMARY))
    has_model = state.get("shelf") or any(step.is_own_work for step in models)
    if not (has_model or any(pasted) or file or any(summary)):
        return None
    return KeptDrafts.model_construct(
        models=[ModelStep.model_construct(source=step.source, draft=step.draft) for step in models],
        shelf=state.get("shelf", []),
        source=state.get("source") if state.get("source") in ("upload", "paste", "summary") else None,
        pasted=pasted,
        file=KeptFile.of(*file) if file and len(file[1]) <= LARGEST_DATA else None,
        summary=summary,
        choices=state.get("file_choices", {}),
        decimal=state.get("decimal", ""),
        separator=state.get("separator", ""),
        described=[Description.model_construct(tests=tests, **settings) for tests, settings in limits.described()],
        accepted=list(state.get("acceptances", {}).values()),
        **{key: values.get(key) for key in _TARGET},
    )


def _restore_data(kept: KeptDrafts, others: Sequence[KeptDrafts], goes_on: bool) -> None:
    *before, now = kept.pasted or [""]
    elsewhere = [text for other in others for text in other.pasted[-1:] if text and text not in kept.pasted]
    state.put(
        pasted=now,
        paste_history=History(now, [*elsewhere, *before][-MOST_STEPS:]),
        file=kept.file and (kept.file.name, kept.file.content()),
        file_choices=dict(kept.choices),
        decimal=kept.decimal,
        separator=kept.separator,
        **dict(zip(_SUMMARY, kept.summary, strict=True)),
    )
    if goes_on and kept.source and "source" not in state.visit().arrival:
        state.put(source=kept.source)
    described = [(each.tests, each.model_dump(exclude={"tests"})) for each in kept.described]
    state.put(described=[each for each in described if each[0].values or each[0].name == "summary"])
    held = {"paste": now, "upload": kept.file, "summary": any(kept.summary)}
    if held.get(state.get("source")):
        # The tests come back with what was said of them, whatever limit the link holds.
        state.put(data_set=DataSet("from the link"), drafts_shown=state.visit().page in _PAGES_WITH_TESTS)


def _restore_target(kept: KeptDrafts) -> None:
    own = state.visit()
    linked = {own.place_of(key) for key in own.arrival}
    own.values |= {key: value for key in _TARGET if key not in linked and (value := getattr(kept, key)) is not None}


def restore(texts: Sequence[Any], is_reload: bool) -> bool:
    """`texts` come from the browser: this tab's own or else the latest, then those of other tabs. Someone else's link
    keeps its controls, and the drafts wait behind it. False if the first cannot be read."""
    readable = []
    is_read = True
    for place, text in enumerate(texts):
        try:
            readable.append(parse_drafts(text))
        except InputError as error:
            if place == 0:
                is_read = False
                state.put(drafts_problem=InputError(f"The drafts in this browser were not opened. {error}"))
    if not readable:
        return is_read
    kept, *others = readable
    goes_on = is_reload or not state.visit().arrival.keys() - {"present"}
    page = state.visit().page
    _restore_data(kept, others, goes_on or page not in _PAGES_WITH_TESTS)
    steps = [editor.Step(each.source, each.draft) for each in kept.models]
    elsewhere = [each.draft for other in others for each in other.models[-1:] if each.source == "own"]
    editor.restore(steps, [*kept.shelf, *elsewhere], goes_on or page not in _PAGES_WITH_MODEL)
    state.put(acceptances={(each.subject, each.name): each for each in kept.accepted})
    if goes_on or PAGES[page].group != "Decide":
        _restore_target(kept)
    if is_reload:
        state.take("drafts_shown")
    return is_read


def forget() -> None:
    own = state.visit()
    own.values.clear()
    own.opened = None
    own.resumed = None
