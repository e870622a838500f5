"""Work that is done one block ahead on another core, if the process may use one."""

from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

from numba import config

FEWEST_STEPS = 6000
"""A shorter run gains less than a thread costs."""

Item = TypeVar("Item")


def gains_from_threads(steps: int) -> bool:
    return bool(config.NUMBA_NUM_THREADS > 1 and steps >= FEWEST_STEPS)


def ahead(items: Generator[Item, None, None]) -> Generator[Item, None, None]:
    """The same items, each of which must stay valid while the next is made."""
    context = copy_context()  # Takes the warnings to their analysis.

    def make() -> Item | None:
        return context.run(lambda: next(items, None))

    try:
        with ThreadPoolExecutor(1) as thread:
            coming = thread.submit(make)
            while (ready := coming.result()) is not None:
                coming = thread.submit(make)
                yield ready
    finally:
        items.close()
