"""Sections, Timoshenko elements, meshes, assembly and section forces for a 3D frame."""
