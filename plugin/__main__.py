"""`python -m milepost.plugin` is the `milepost` command."""

from .cli import main

main()
