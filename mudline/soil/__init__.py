"""Soil reaction laws. Each gives a `Curve`: resistance against displacement, linear between its points."""
