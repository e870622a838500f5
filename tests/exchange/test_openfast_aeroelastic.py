"""A deck's blade structure, shaft, controller, state and stop."""

import numpy as np
import pytest

import mudline
from mudline.case.advice.general import advice
from mudline.exchange.openfast import import_openfast

from openfast_decks import write_deck

pytestmark = pytest.mark.filterwarnings("ignore::mudline.MudlineWarning")

STIFF = {
    "StrcTwst BMassDen": "StrcTwst BMassDen FlpStff",
    "0 0 200": "0 10 200 4e9",
    "1 0 200": "1 0 200 1e8",
    "1.25 AdjBlMs": "1.25 AdjBlMs\n2 AdjFlSt\n1.5 FlStTunr(1)\n2 BldFlDmp(1)",
    "100 GBoxEff": "80 GBoxEff\n50 GenIner",
    "20000 VS_RtTq": "20000 VS_RtTq\n0.008 VS_Rgn2K\n10 VS_SlPc\n90 GenEff",
}
FEATHER = "".join(f"\n10 TPitManS({at})\n6 PitManRat({at})\n90 BlPitchF({at})" for at in (1, 2, 3))


@pytest.fixture
def convert(tmp_path):
    def run(changes=None):
        found = import_openfast(write_deck(tmp_path, STIFF | (changes or {})), None, None)
        return mudline.Case(**found.case), "\n".join(found.assumed + found.left_out + found.warnings)

    return run


def test_the_blade_and_the_shaft(convert):
    rotor = convert()[0].rotor
    blade = rotor.blade_structure
    assert rotor.aeroelastic and rotor.flexible_blades and not rotor.unsteady_airfoils
    assert (blade.radius, blade.mass, blade.flap_stiffness) == ((2, 50), (250, 250), (1.2e10, 3e8))
    assert (blade.twist, blade.damping_ratio) == ((10, 0), 0.02)
    assert rotor.inertia == pytest.approx(250 * (50**3 - 2**3) + 5e4 + 100**2 * 50, rel=1e-4)
    assert (rotor.generator_inertia, rotor.generator_efficiency) == (100 * 99 * 50, 0.72)


def test_a_tip_mass_is_kept(convert):
    blade = convert({"3 NumBl": "3 NumBl\n300 TipMass(1)"})[0].rotor.blade_structure
    assert np.trapezoid(blade.mass, blade.radius) == pytest.approx(250 * 48 + 300)


def test_simple_torque_control_is_a_curve(convert):
    case, notes = convert()
    curve, synchronous = case.rotor.controller.torque_curve, 1500 / 1.1
    generator = [0.008 * 1000**2, 20000 * (1495 - synchronous) / (1500 - synchronous)]
    assert np.interp([10, 14.95], curve.rpm, curve.torque) == pytest.approx(
        np.multiply(generator, 100 / 0.8), 1e-3
    )
    assert "PITCH LOOP IS TUNED" in notes


def test_a_library_with_a_rating_is_tuned_and_one_without_is_rigid(convert):
    library = {'"rosco.in"': '"unused"'}
    case, notes = convert(library | {"1 VSContrl": "5 VSContrl\n1500 GenSpd_Dem\n2e4 GenTrq_Dem"})
    assert case.rotor.aeroelastic and case.rotor.rpm[1] == 15 and "CONTROLLER IS TUNED" in notes
    case, notes = convert(library | {"1 VSContrl": "5 VSContrl"})
    assert not case.rotor.aeroelastic and "needs a controlled rotor" in notes


@pytest.mark.parametrize(("free", "state"), [(True, "idling"), (False, "parked")])
def test_a_feathered_rotor_idles_if_its_shaft_is_free(convert, free, state):
    assert convert({"0 BlPitch(1)": f"90 BlPitch(1)\n{free} GenDOF"})[0].rotor.state == state


@pytest.mark.parametrize(
    ("lines", "kind"),
    [
        ("10 TimGenOf", "grid_loss"),
        ("9999 TimGenOf", "normal"),
        ("10 TimGenOf\n1 HSSBrMode\n10 THSSBrDp\n3e4 HSSBrTqF", "emergency"),
        ("9 TimGenOf", None),
    ],
)
def test_a_pitch_manoeuvre_is_a_shutdown_or_is_named(convert, lines, kind):
    case, notes = convert({"5 PCMode": f"5 PCMode{FEATHER}\n{lines}"})
    stop = case.rotor.shutdown
    assert (stop and (stop.kind, stop.time, stop.pitch_rate)) == (kind and (kind, 10, 6))
    assert ("THE PITCH MANOEUVRE" in notes) == ("THE GENERATOR'S TRIP" in notes) == (kind is None)


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"3 NumBl": "3 NumBl\nTrue EdgeDOF"}, "edgewise mode"),
        ({"3 NumBl": "3 NumBl\nTrue FlapDOF2"}, "second flap mode"),
        ({"True TwrAero": "True TwrAero\n1 Wake_Mod\n0 DBEMT_Mod"}, "EQUILIBRIUM WAKE"),
        ({"1 CompElast": "2 CompElast"}, "13 to 17 %"),
        ({"50 TipRad": "142 TipRad", "48 0 1 1": "140 0 1 1"}, "13 to 17 %"),
    ],
)
def test_what_the_model_lacks_is_named(convert, changes, named):
    assert named in convert(changes)[1] and named not in convert()[1]


def test_only_the_rigid_model_takes_the_blade_as_straight(convert):
    case, _ = convert({"BlAFID": "BlAFID BlCrvAC", "0 10 3 1": "0 10 3 1 0", "48 0 1 1": "48 0 1 1 -3"})
    assert case.rotor.blade.prebend == (0, -3) and "straight" not in " ".join(advice(case))
    assert "straight, without its 3 m" in " ".join(advice(case.with_changes({"rotor.model": "rigid"})))


@pytest.mark.parametrize(
    ("model", "slope", "expected"),
    [(3, 5, "limited"), (3, 0, True), (3, '"default"', True), (4, 5, True), (0, 5, False)],
)
def test_the_lift_is_limited_only_with_the_decks_model_and_its_constants(convert, model, slope, expected):
    case, notes = convert(
        {
            "True TwrAero": f"True TwrAero\n{model} UA_Mod",
            "4 NumAlf": f"-3 alpha0\n{slope} C_nalpha ! per rad\n4 NumAlf",
        }
    )
    assert case.rotor.unsteady_airfoils == expected
    assert case.rotor.polars[0].attached_flow == ((-3, 5) if slope == 5 else None)
    assert ("THE LOADS ARE LOWER" in notes) == (expected == "limited")


@pytest.mark.parametrize(("line", "expected"), [("0.01 DLL_DT", 0.01), ('"default" DLL_DT\n0.04 DT', 0.04)])
def test_a_controller_that_estimates_the_wind_has_the_decks_sample_time(convert, line, expected):
    table = "\n1 ! PS_Mode\n2 ! PS_BldPitchMin_N\n3 25 ! PS_WindSpeeds\n0 0.2 ! PS_BldPitchMin\n1 ! F_LPFCornerFreq"
    library = {"1 VSContrl": f"5 VSContrl\n{line}"}
    assert (
        convert(library | {"96 ! VS_GenEff": "96 ! VS_GenEff" + table})[0].rotor.controller.sample_time
        == expected
    )
