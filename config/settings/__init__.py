"""Every setting comes from the environment; docs/operations.md lists them."""

from .core import *  # noqa: F403
from .product import *  # noqa: F403
from .security import *  # noqa: F403
