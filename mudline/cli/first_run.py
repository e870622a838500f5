"""The first run compiles the kernels of its loads and then those of the time loop. A second core can do the latter."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from mudline.cli.printing.progress import compile_notice

# This example has only point loads, which need no kernel.
_SHORT_RUN = (
    "import mudline; mudline.simulate(mudline.example('sand-monopile').with_changes({'solver.duration': 1}))"
)


@contextmanager
def compiling_on_two_cores() -> Iterator[None]:
    """As `compile_notice`. When compiling starts, another process compiles the time loop into the same cache.

    If that process fails, this one compiles the time loop itself.
    """
    from numba import config

    def start_other() -> None:
        if config.NUMBA_NUM_THREADS > 1:
            with suppress(OSError):
                quiet = subprocess.DEVNULL
                command = [sys.executable, "-P", "-c", _SHORT_RUN]
                other = stack.enter_context(
                    subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
                )
                stack.callback(other.kill)

    with ExitStack() as stack, compile_notice(start_other):
        yield
