"""The three analyses of a case: its modes, its static state, and a run in time."""
