"""The analyses of a case, one to a module."""
