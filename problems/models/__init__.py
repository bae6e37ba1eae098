"""The passenger models: a file each, behind `interface.Model`.

Loading numba takes longer than all else that `moo pick` does. So a bundled model's file is imported
only once `BY_NAME` is asked for it. Until then, a few plans are assigned by its twin in `plain/`.
"""

from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import TYPE_CHECKING

from problems.domain.settings import CROWDED_MODELS, KNOWN_MODELS, MODELS
from problems.models.plain.interface import PlainModel
from problems.models.plain.strategies import STRATEGIES
from problems.models.plain.thesis import THESIS
from problems.models.plain.thesis_code import THESIS_CODE

if TYPE_CHECKING:
    from problems.models.interface import Model

_PLAIN = {model.name: model for model in (THESIS, THESIS_CODE, STRATEGIES)}
_registered: dict[str, "Model"] = {}  # With the bundled ones that have been loaded.
# Nominal nanoseconds that it is worth spending to do without numba, and without one more kernel.
_WORTH_OF_NUMBA, _WORTH_OF_A_KERNEL = 300_000_000, 50_000_000
_plain_work = 0


class _Models(Mapping[str, "Model"]):
    """The bundled model `thesis-code` is `THESIS_CODE` in `thesis_code.py`, and so on."""

    def __getitem__(self, name: str) -> "Model":
        if name in MODELS and name not in _registered:
            file = name.replace("-", "_")
            _registered[name] = getattr(import_module(f"{__name__}.{file}"), file.upper())
        return _registered[name]

    def __contains__(self, name: object) -> bool:
        return name in MODELS or name in _registered

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys((*MODELS, *_registered)))

    def __len__(self) -> int:
        return len({*MODELS, *_registered})


BY_NAME = _Models()


def plain_model(name: str) -> PlainModel:
    """The model, for a caller that needs none of its steps."""
    return _PLAIN.get(name) or BY_NAME[name]


def model_to_assign(name: str, stations: int, lines: int) -> PlainModel:
    """The plain twin, which is far slower, until that has cost as much as loading its kernel."""
    global _plain_work
    _plain_work += stations * (100_000 + 100 * stations * lines)
    if _plain_work > (_WORTH_OF_A_KERNEL if name in _registered else _WORTH_OF_NUMBA):
        return BY_NAME[name]
    return plain_model(name)


def register(model: "Model") -> None:
    """Make the model's name a value of the setting `model`, in this process."""
    if model.name in BY_NAME:
        raise ValueError(f"There is already a model named {model.name!r}. Choose another name.")
    model.jobs()  # Refuses a step that is not marked as one.
    _registered[model.name] = model
    if model.name not in KNOWN_MODELS:
        KNOWN_MODELS.append(model.name)
    (CROWDED_MODELS.add if model.equilibrium else CROWDED_MODELS.discard)(model.name)
