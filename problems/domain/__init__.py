"""Corridors, plans, rules and times, in plain Python and numpy."""
