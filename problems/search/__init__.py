"""Moves and searches over line sets, and the archive of what they find."""
