"""The inputs of older studies, in today's format. A study's own record is never rewritten."""

import re
from typing import Any

_ADDED: dict[str, dict[str, Any]] = {
    "assess": {"conditions": None, "accepted": []},
    "basis": {"accepted": []},
    "simulate": {"accepted": []},
    "collect": {"accepted": []},
    "design": {"accepted": []},
}
# Format 1 named unused columns only in the account of its source.
_UNUSED = re.compile(r"Column (?:(?!Column ).)+? looks like [\w -]+ but is not used[^.]*\.")
_ONE_CONDITION = re.compile(r"Only the [\d,]+ at condition (.+) are used\.$")


def _with_unused(value: Any) -> Any:
    if not (isinstance(value, dict) and "values" in value and isinstance(value.get("source"), str)):
        return value
    source = value["source"][-2000:]
    unused = _UNUSED.findall(source)
    if only := _ONE_CONDITION.search(source):
        unused.append(f"Only condition {only[1]} was saved, and the file held others: assess them together.")
    return {"unused": unused, **value}


def from_format_1(analysis: str, inputs: dict[str, Any]) -> dict[str, Any]:
    """A family that it states counts as named."""
    return {**_ADDED.get(analysis, {}), **{key: _with_unused(value) for key, value in inputs.items()}}


def with_later_keys(inputs: dict[str, Any]) -> dict[str, Any]:
    """A sample that has neither of these keys has no use for them."""
    later: dict[str, Any] = {"under": None, "ambiguous": []}
    return {
        key: {**value, **later}
        if isinstance(value, dict) and "values" in value and later.keys().isdisjoint(value)
        else value
        for key, value in inputs.items()
    }


def was_met(result: dict[str, Any]) -> bool:
    """In format 1 a design had no verdict, and was listed as met once its optimum passed the simulation."""
    if "verdict" in result or "dependent" not in result:
        return result.get("verdict") == "meets"
    return result.get("status") == "converged" and "do not rely" not in str(result.get("headline"))


def saved_lighter_sizes(today: dict[str, Any]) -> bool:
    """In format 1 a design was FORM's optimum. `today` is its result now, where the target is met."""
    return "confirmed" in today and today["confirmed"]["objective"] > today["dependent"]["objective"]
