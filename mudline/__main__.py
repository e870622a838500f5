"""`python -m mudline` is the `mudline` command."""

from mudline.cli import main

main()
