"""Derive a corridor's stations, running times and lines from a GTFS feed."""
