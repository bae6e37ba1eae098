"""Finished searches, their folders, and the figures of a plan or a corridor."""
