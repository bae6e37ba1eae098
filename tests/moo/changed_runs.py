"""Runs that no search would give."""

from dataclasses import replace

from moo.api import Run, data_of


def changed(run, **fields):
    """The run with other values for some fields of its `RunData`."""
    return Run(replace(data_of(run), **fields))
