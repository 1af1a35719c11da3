"""The tuned search: compiled moves, their drivers for both phases, and exact help."""
