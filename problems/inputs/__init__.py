"""Users' files to a Corridor."""
