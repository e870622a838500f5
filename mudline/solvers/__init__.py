"""Static, modal and transient solvers. They see matrices, spring tables and load arrays, and nothing else."""
