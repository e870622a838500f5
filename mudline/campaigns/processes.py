"""Workers on this machine.

They are plain child processes. Those of `multiprocessing` import the user's script again, outlive a parent that
is killed, and in an executor all fail when one dies.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from mudline.campaigns.pool import Job, Lost, Work

_LIBRARIES = ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "NUMBA_NUM", "VECLIB_MAXIMUM")
_AHEAD = 12
_START = (
    "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); "
    "from mudline.campaigns.worker import serve; serve({parent})"
)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Waiting(NamedTuple):
    affinity: Hashable
    request: bytes
    future: Future[Any]


class Processes:
    """A thread tends each worker, and starts it when there is first a job for it."""

    def __init__(self, count: int) -> None:
        self._count, self._threads = count, ThreadPoolExecutor(count)
        self._children: dict[int, subprocess.Popen[bytes]] = {}
        self._lock, self._closed = threading.Lock(), False
        self._waiting, self._affinities = list[_Waiting](), dict[int, Hashable]()

    def room(self) -> int:
        """Where jobs have affinities, a worker looks past those of the others."""
        return self._count * (_AHEAD if self._affinities else 2)

    def submit(self, work: Work, job: Job) -> Future[Any]:
        waiting = _Waiting(job.affinity, pickle.dumps((work, job.argument, job.files)), Future())
        with self._lock:
            self._waiting.append(waiting)
        self._threads.submit(self._tend)
        return waiting.future

    def answer(self, future: Future[Any]) -> Any:
        return future.result()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for child in self._children.values():
                child.kill()
        self._threads.shutdown(cancel_futures=True)
        for child in self._children.values():
            _bury(child)

    def _tend(self) -> None:
        """An answer is handed over once the worker has its next job, because the thread that saves it holds the GIL."""
        hand_over: Callable[[], object] = _nothing
        while job := self._next_job():
            try:
                hand_over = partial(job.future.set_result, self._ask(job.request, hand_over))
            except BaseException as error:
                hand_over = partial(job.future.set_exception, error)
        hand_over()

    def _next_job(self) -> _Waiting | None:
        """The oldest job of this worker's affinity, or else of one that no other worker has, or else of any."""
        me = threading.get_ident()
        with self._lock:
            if self._closed or not self._waiting:
                return None
            ranks = dict.fromkeys(self._affinities.values(), 2)
            ranks |= {self._affinities.get(me): 0, None: 1}
            job = min(self._waiting, key=lambda each: ranks.get(each.affinity, 1))
            self._waiting.remove(job)
            if job.affinity is not None:
                self._affinities[me] = job.affinity
        return job

    def _ask(self, request: bytes, meanwhile: Callable[[], object]) -> Any:
        me = threading.get_ident()
        try:
            with self._lock:
                if self._closed:
                    return Lost("the campaign was stopped")
                if me not in self._children:
                    self._children[me] = _start()
                child: Any = self._children[me]
            with suppress(OSError):  # The worker has died, which reading finds too.
                pickle.dump(request, child.stdin)
                child.stdin.flush()
        finally:
            meanwhile()
        try:
            value, error = pickle.load(child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            with self._lock:
                del self._children[me]
            return Lost(_cause(_bury(child)))
        if error:
            raise error
        return value


def _nothing() -> None:
    pass


def _start() -> subprocess.Popen[bytes]:
    settings = {f"{library}_THREADS": "1" for library in _LIBRARIES}
    settings["PYTHONPATH"] = os.pathsep.join(str(entry or ".") for entry in sys.path)
    command = [sys.executable, "-P", "-c", _START.format(parent=os.getpid())]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=os.environ | settings)


def _bury(child: Any) -> int:
    for pipe in (child.stdin, child.stdout):
        with suppress(OSError):
            pipe.close()
    return child.wait()


def _cause(code: int) -> str:
    how = f"of signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"with exit code {code}"
    return f"its worker died {how}; if memory ran out, use fewer workers or a longer output.time_step"
