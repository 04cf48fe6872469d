"""`python -m lumped` is the `lumped` command."""

from lumped.cli import main

main()
