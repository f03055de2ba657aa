"""functools.cached_property, without the lock that it takes in Python 3.11."""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING, Any


class _Unlocked(functools.cached_property):  # type: ignore[type-arg]
    """That lock is shared by all instances, and is a tenth of a short synthesis."""

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        if instance is None:
            return self
        value = self.func(instance)
        instance.__dict__[self.attrname] = value
        return value


if TYPE_CHECKING:
    cached_property = functools.cached_property
else:
    cached_property = _Unlocked
