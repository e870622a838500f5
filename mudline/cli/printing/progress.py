"""What the user sees while waiting: a word on the first compile, and a bar on long runs."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from datetime import timedelta

from mudline.cli.common import tell

PATIENCE = 1.0
"""Seconds of stepping before the bar appears."""


@contextmanager
def compile_notice(then: Callable[[], object] = lambda: None) -> Iterator[None]:
    """Say so, once, if numba finds nothing in its cache and has to compile, and `then` do something more."""
    from numba.core import event

    class Notice(event.Listener):
        told = False

        def on_start(self, _: object) -> None:
            if not self.told:
                self.told = True
                tell("Compiling for this machine. It takes some seconds, once for each model and analysis.")
                then()

        def on_end(self, _: object) -> None:
            """Only the start is worth a word."""

    with event.install_listener("numba:compile", Notice()):
        yield


@contextmanager
def progress_bar() -> Iterator[Callable[[float], None]]:
    """A bar on a terminal; in a log, a line at every tenth of a run that has proved long."""
    begun: float | None = None
    update: Callable[[float], None] | None = None

    def report(share: float) -> None:
        nonlocal begun, update
        if begun is None and share > 0:
            begun = time.monotonic()
        if update is None and begun is not None and time.monotonic() - begun > PATIENCE:
            update = stack.enter_context(_bar()) if sys.stderr.isatty() else _lines(share)
        if update:
            update(share)

    with ExitStack() as stack:
        yield report


@contextmanager
def _bar() -> Iterator[Callable[[float], None]]:
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Running", total=1)
        yield lambda share: bar.update(task, completed=share)


def _lines(start: float) -> Callable[[float], None]:
    told = int(10 * start)

    def update(share: float) -> None:
        nonlocal told
        if int(10 * share) > told:
            told = int(10 * share)
            tell(f"Running: {10 * told} %")

    return update


@contextmanager
def case_counter() -> Iterator[Callable[[int, int], None]]:
    """Cases done and the time left: a bar on a terminal; in a log, a line at every tenth, or after a minute."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    columns = BarColumn(), TextColumn("{task.description}")
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    task, begun, told = bar.add_task(""), 0.0, 0.0

    def report(done: int, total: int) -> None:
        nonlocal begun, told
        now, text = time.monotonic(), f"{done:,} of {total:,} cases"
        if done == 0:
            begun = now
        elif done < total:
            text += f", about {timedelta(seconds=round((now - begun) * (total - done) / done))} left"
        if sys.stderr.isatty():
            bar.update(task, completed=done, total=total, description=text)
            if done == 0:
                stack.enter_context(bar)
        elif 10 * done // total > 10 * (done - 1) // total or now - told > 60:
            told = now
            tell(f"Running: {text}")

    with ExitStack() as stack:
        yield report
