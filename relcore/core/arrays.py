"""Type names for arrays."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
Numbers = Array | float
