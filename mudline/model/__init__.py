"""From a case to matrices, spring tables, load arrays and channels: where the physics meets the schema."""
