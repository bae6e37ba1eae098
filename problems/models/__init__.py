"""The passenger models: a file each, behind `interface.Model`."""

from types import MappingProxyType

from problems.domain.settings import CROWDED_MODELS, KNOWN_MODELS
from problems.models.crowding import CROWDING
from problems.models.interface import Model
from problems.models.strategies import STRATEGIES
from problems.models.thesis import THESIS
from problems.models.thesis_code import THESIS_CODE

_registered: dict[str, Model] = {}
BY_NAME = MappingProxyType(_registered)


def register(model: Model) -> None:
    """Make the model's name a value of the setting `model`, in this process."""
    if model.name in _registered:
        raise ValueError(f"There is already a model named {model.name!r}. Choose another name.")
    model.jobs()  # Refuses a step that is not marked as one.
    _registered[model.name] = model
    if model.name not in KNOWN_MODELS:
        KNOWN_MODELS.append(model.name)
    (CROWDED_MODELS.add if model.equilibrium else CROWDED_MODELS.discard)(model.name)


register(THESIS)
register(THESIS_CODE)
register(STRATEGIES)
register(CROWDING)
