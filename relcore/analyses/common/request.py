"""What every request has in common."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from relcore.estimation.sample import LeftOut, Sample
    from relcore.models.model import Model


class Request:
    """Base of every request. Subclasses are frozen dataclasses that check their fields, which are a study's inputs.

    In a report, a field is called by its name, or by the `label` in its metadata. One that is None is left out,
    unless its metadata has a wording for `unset`.
    """


class OnTests(Request):
    """A request about test results. Reopening its study puts them on the page."""

    sample: "Sample"
    conditions: tuple[str, ...] | None = None


class OnModel(Request):
    """A request about a model. Reopening its study puts that in the editor."""

    model: "Model"


def left_out_of(request: Request) -> tuple["LeftOut", ...]:
    return request.sample.left_out if isinstance(request, OnTests) else ()
