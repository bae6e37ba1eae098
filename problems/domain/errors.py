"""The two ways in which a job can fail without a fault in the program."""


class InputError(ValueError):
    """A file, option or argument is wrong. The message says where, why and how to mend it."""


class NoPlanError(Exception):
    """The input is sound, but no plan keeps its limits. The message names the limit."""
