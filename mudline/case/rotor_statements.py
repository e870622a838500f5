"""Sentences for a command's output on how the rotor is modelled, and on how an analysis simplifies it."""

from mudline.case.schema import Case

_AZIMUTHS = {
    "operating": "as means over one revolution",
    "idling": "near its starting azimuth if it idles slowly",
    "parked": "at its azimuth",
}


def rotor_statement(case: Case) -> str:
    """The rotor of a run. It is empty if no rotor stands in wind."""
    if not (case.wind and (rotor := case.rotor)):
        return ""
    if rotor.thrust_coefficient is not None:
        return "The rotor is a disc with a thrust coefficient."
    states = {
        "operating": "a free shaft and a controller"
        if rotor.aeroelastic
        else "a schedule of speed and pitch",
        "idling": "a free shaft",
        "parked": "a locked shaft",
    }
    parts = [states[rotor.state], "blade elements" if rotor.has_blades else "a performance table"]
    if rotor.aeroelastic:
        parts[1] = "one flap mode for each blade" if rotor.flaps else "rigid blades"
        parts.append("static polars" if rotor.unsteady_airfoils is False else "unsteady airfoils")
        if rotor.unsteady_airfoils == "limited":
            parts[-1] += " with limited lift"
    return f"The {rotor.model or 'rigid'} rotor is {rotor.state}. It has: {', '.join(parts)}."


def trim_statement(case: Case, moving: bool = False) -> str:
    """For a rotor with states in an analysis that does not advance them, with a leading space.

    `moving` says that the analysis takes the rotor's damping too.
    """
    if not ((rotor := case.rotor) and rotor.has_states):
        return ""
    rigid = " The blades do not flap with the motion, so frequencies differ a little from a run's."
    rigid *= moving and rotor.flaps
    if not case.wind:
        return rigid
    where = _AZIMUTHS[rotor.state]
    text = f" The rotor's loads are those of its steady state (trim) on a fixed hub, {where}.{rigid}"
    if not moving:
        return text
    if rotor.state != "operating":
        return f"{text} Its damping is that of rigid blades at standstill, with static polars."
    return (
        f"{text} Its damping is that of rigid blades at a fixed speed and pitch. The controller does not react, "
        "and in a run it can lower the fore-aft damping greatly just above rated wind."
    )
