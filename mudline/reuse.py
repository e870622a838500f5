"""Results that the cases of a campaign have in common, kept in the worker from one case to the next.

A result is found by a digest of the whole content of its function's arguments, so no key can leave an input out.
The function must therefore read nothing else: no file, and no setting. Its warnings are kept with its result.
Outside `reusing`, nothing is kept and nothing is looked up.
"""

import hashlib
import io
import pickle
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast

from scipy.sparse import csr_array

from mudline.errors import collecting, warn_again

MOST_BYTES = 16_000_000
"""Of all the results of `remembered` functions together. The least recently used are dropped."""

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

_active = ContextVar("reusing", default=False)
_kept: dict[bytes, bytes] = {}
_lock = threading.Lock()


@contextmanager
def reusing() -> Iterator[None]:
    """Let this thread use and keep results."""
    token = _active.set(True)
    try:
        yield
    finally:
        _active.reset(token)


def remembered(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """For small results. Every caller gets its own copy.

    A call that changes its arguments is not kept, because skipping it would not have the same effect. Even sorting
    the entries of a sparse matrix counts, since their order decides the rounding of later sums.
    """

    @wraps(function)
    def recall(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Value:
        if not _active.get():
            return function(*args, **kwargs)
        key = _digest(function, args, kwargs)
        with _lock:
            if (stored := _kept.pop(key, None)) is not None:
                _kept[key] = stored
        if stored is None:
            made = _with_warnings(lambda: function(*args, **kwargs))
            if _digest(function, args, kwargs) != key:
                return made[0]
            _keep(key, stored := pickle.dumps(made, pickle.HIGHEST_PROTOCOL))
            # The first caller gets a copy too, since the layout of an array can decide the rounding of a product.
            return cast(Value, pickle.loads(stored)[0])
        value, texts = pickle.loads(stored)
        warn_again(texts)
        return cast(Value, value)

    return recall


def latest(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """For a result that is too large to copy, so callers must not change it.

    Only the last one is kept, and it is dropped before the next is made.
    """
    last: dict[bytes, tuple[Value, list[str]]] = {}

    @wraps(function)
    def recall(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Value:
        if not _active.get():
            return function(*args, **kwargs)
        if found := last.get(key := _digest(function, args, kwargs)):
            warn_again(found[1])
            return found[0]
        last.clear()
        found = last[key] = _with_warnings(lambda: function(*args, **kwargs))
        return found[0]

    return recall


def _with_warnings(call: Callable[[], Value]) -> tuple[Value, list[str]]:
    """The warnings are also passed on as they were raised, even after a failure."""
    try:
        with collecting() as texts:
            return call(), texts
    finally:
        warn_again(texts)


def _keep(key: bytes, stored: bytes) -> None:
    if len(stored) > MOST_BYTES:
        return
    with _lock:
        _kept[key] = stored
        size = sum(map(len, _kept.values()))
        while size > MOST_BYTES:
            size -= len(_kept.pop(next(iter(_kept))))


class _Contents(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """A sparse matrix also holds flags that are set when it is first used."""
        if type(value) is csr_array:
            return csr_array, ((value.data, value.indices, value.indptr), value.shape)
        return NotImplemented


def _digest(function: Callable[..., Any], *arguments: Any) -> bytes:
    pickler = _Contents(written := io.BytesIO(), pickle.HIGHEST_PROTOCOL)
    pickler.fast = True  # Equal objects are written alike, whether or not they are the same object.
    pickler.dump((function.__module__, function.__qualname__, arguments))
    return hashlib.sha256(written.getbuffer()).digest()
