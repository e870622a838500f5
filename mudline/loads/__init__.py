"""Waves, wind and the loads they make. Nothing here knows of files or solvers."""
