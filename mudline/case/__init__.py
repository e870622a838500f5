"""What a user writes: the validated schema, its readers and the shipped examples."""
