"""Remembers recent results, so that a tab, a link and the report share one calculation.

What is shared must not be changed, so the arrays in it are made read-only. A class that
hands out no writable array says `is_sealed`, and is not searched.
"""

import functools
from collections.abc import Callable, Iterable, Iterator
from types import FunctionType
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from engine.core.i18n import language

P = ParamSpec("P")
R = TypeVar("R")

_ATOMS = (str, bytes, int, float, type(None), np.generic, FunctionType)


def remembered(size: int = 8) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Cache a pure function of frozen values, by language, since results carry messages."""

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        @functools.lru_cache(maxsize=size)
        def cached(_language: str, /, *args: Any, **kwargs: Any) -> R:
            return _read_only(function(*args, **kwargs), given=(args, kwargs))

        @functools.wraps(function)
        def call(*args: P.args, **kwargs: P.kwargs) -> R:
            hashable: Callable[..., R] = cached
            return hashable(language(), *args, **kwargs)

        return call

    return decorate


def cached_property(method: Callable[[Any], R]) -> functools.cached_property[R]:
    """As that of functools, for what a shared result works out later."""

    @functools.wraps(method)
    def compute(self: Any) -> R:
        return _read_only(method(self), given=self)

    return functools.cached_property(compute)


def _read_only(result: R, given: object) -> R:
    """An array that came with what was `given` is the caller's, and stays as it is."""
    if isinstance(result, np.ndarray):
        view: Any = result.view()
        view.flags.writeable = False
        return view  # type: ignore[no-any-return]
    writable = [array for array in _arrays_in(result) if array.flags.writeable]
    theirs = set(map(id, _arrays_in(given))) if writable else ()
    for array in writable:
        if id(array) not in theirs:
            array.flags.writeable = False
    return result


def _arrays_in(root: object) -> Iterator[NDArray[Any]]:
    seen, waiting = set(), [root]
    is_searched: Callable[[type], bool] = _may_hold_arrays
    while waiting:
        one = waiting.pop()
        if id(one) in seen:
            continue
        seen.add(id(one))
        if isinstance(one, np.ndarray):
            yield one
        else:
            waiting += [part for part in _parts(one) if is_searched(type(part))]


@functools.cache
def _may_hold_arrays(kind: type) -> bool:
    return not (issubclass(kind, _ATOMS) or getattr(kind, "is_sealed", False))


def _parts(one: Any) -> Iterable[object]:
    """As a copy, since another thread may be adding a cached property."""
    if isinstance(one, tuple | list):
        return list(one)
    if isinstance(one, dict):
        return list(one.values())
    if hasattr(type(one), "__struct_fields__"):
        return [getattr(one, name) for name in one.__struct_fields__]
    is_ours = type(one).__module__.startswith("engine.")
    return list(getattr(one, "__dict__", {}).values()) if is_ours else ()
