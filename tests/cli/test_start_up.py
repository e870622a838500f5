import subprocess
import sys

import pytest
from numba import config
from numba.core import event

import mudline
from mudline.cli import first_run

CODE = """
import sys
from mudline.cli.unused_modules import defer_unused_modules
defer_unused_modules()
import mudline.analyses.transient.simulation, mudline.model.turbine.rigid_rotor
print({"scipy.optimize", "scipy.special", "scipy.fft", "scipy.interpolate", "numpy.f2py.f2py2e"} & set(sys.modules))
from numpy.testing import assert_equal
assert_equal(1, 1)
"""


def test_a_run_imports_no_slow_module_that_it_does_not_use():
    assert subprocess.check_output([sys.executable, "-c", CODE], text=True).strip() == "set()"


@pytest.mark.parametrize("threads", [1, 2])
def test_compiling_starts_one_other_process_that_ends_with_the_run(monkeypatch, threads):
    started, popen = [], subprocess.Popen
    monkeypatch.setattr(config, "NUMBA_NUM_THREADS", threads)
    monkeypatch.setattr(
        subprocess, "Popen", lambda *given, **named: started.append(popen(*given, **named)) or started[-1]
    )
    with first_run.compiling_on_two_cores():
        assert not started
        for _ in range(2):
            with event.trigger_event("numba:compile"):
                assert len(started) == threads - 1
    assert all(each.poll() is not None for each in started)


def test_the_other_process_has_a_run_that_works():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(mudline, "simulate", (cases := []).append)
        exec(first_run._SHORT_RUN)
    assert mudline.simulate(*cases).complete
