"""NumPy, loaded when it is first used: most commands never touch a half hour."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__all__ = ["HalfHours", "Positions", "np"]

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    # One value a half hour, in order of time, from the first day of the period to its last.
    HalfHours = NDArray[np.int32]
    Positions = NDArray[np.intp]
else:

    class _NumPy:
        def __getattr__(self, name: str) -> Any:
            setattr(self, name, value := getattr(import_module("numpy"), name))  # so only once
            return value

    np = _NumPy()
    HalfHours = Positions = Any
