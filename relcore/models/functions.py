"""A user's Python function in the place of a formula."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Function:
    source: Callable[..., Any]
    names: list[str]

    def __call__(self, known: Mapping[str, Any]) -> Any:
        """On whole arrays if the function takes them, else one draw at a time."""
        columns = np.broadcast_arrays(*(known[name] for name in self.names))
        shape = columns[0].shape if columns else ()
        flat = {name: column.flatten() for name, column in zip(self.names, columns, strict=True)}
        with np.errstate(all="ignore"):
            try:
                whole = np.asarray(self.source(**flat), dtype=float)
                if whole.shape == (np.prod(shape),):
                    return whole.reshape(shape)
            except (TypeError, ValueError):
                pass
            draws = zip(*(column.ravel().tolist() for column in columns), strict=True)
            return np.reshape([self._one(draw) for draw in draws] if columns else self._one(()), shape)

    def _one(self, draw: tuple[float, ...]) -> float:
        try:
            value = self.source(**dict(zip(self.names, draw, strict=True)))
        except (ArithmeticError, ValueError):
            return np.nan
        return np.nan if value is None or isinstance(value, complex) else float(value)
