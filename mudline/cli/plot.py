"""`mudline plot`."""


def plot() -> None:
    """Plot a result."""
