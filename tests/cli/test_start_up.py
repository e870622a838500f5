import subprocess
import sys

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
