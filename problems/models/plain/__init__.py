"""What the models say of one plan, in numpy. Nothing here imports numba.

Each `assign` does the arithmetic of its compiled twin in the same order, so the two agree to the
last bit, and no figure depends on which of them a process used.
"""
