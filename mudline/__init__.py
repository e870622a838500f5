"""Mudline: support structures of offshore wind turbines, in the time domain."""
