"""The wind's mean profile and its turbulence."""
