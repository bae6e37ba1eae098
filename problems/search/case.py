"""All that one search is given, in the kernels' form, and how kernels are run over it."""

import threading
from collections.abc import Callable, Sequence
from functools import cached_property
from types import SimpleNamespace
from typing import Any

import numpy as np

from problems.allocation.free_vehicles import FreeVehicles
from problems.allocation.interface import Allocator
from problems.allocation.listed_headways import ListedHeadways
from problems.allocation.operation import Budget
from problems.compiled.copying import HoldsRecord
from problems.compiled.line_sets import set_stops, stops_of
from problems.compiled.parameters import SearchParams
from problems.compiled.plans import blank_plans
from problems.compiled.records import WAY_BITS, CaseRecord, Plans, Workspace
from problems.compiled.steps import Job, address_of
from problems.compiled.threads import own, spread
from problems.compiled.typed import Handle, Record
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError
from problems.domain.line_set import DOWN, UP, LineSet
from problems.domain.plan import Plan, Stops
from problems.domain.rules import Rules
from problems.domain.timing import Period
from problems.models import BY_NAME
from problems.models.interface import Model
from problems.search import foresight, sketches
from problems.search.exchanges import list_exchanges
from problems.search.obstacles import segment_demand, unsearchable, vehicles_for_load
from problems.search.smallest import smallest_plan
from problems.search.tuning import suited_to

_WAKING_A_THREAD = 40_000  # Work; less is not worth handing to another core.
_MOST_A_CHUNK = 128
_counting = threading.Lock()
ALLOCATORS = FreeVehicles, ListedHeadways


class Case(HoldsRecord):
    """It holds no scratch space, so any number of threads may share it. Only `work` changes.

    A kernel's result for one plan depends on that plan alone, whichever core takes it.
    """

    def __init__(
        self,
        corridor: Corridor,
        rules: Rules,
        params: SearchParams | None = None,
        allocator: Allocator | None = None,
    ) -> None:
        if beyond := unsearchable(corridor):
            raise InputError(" ".join(beyond[0]))
        self.corridor, self.rules = corridor, rules
        self.stations = len(corridor.stations)
        self.params = params or suited_to(
            SearchParams(), corridor.settings, self.stations, self.foresees
        )
        self.fleet, self.max_lines = corridor.settings.fleet, corridor.settings.max_lines
        usual = ListedHeadways if corridor.settings.headways else FreeVehicles
        self.allocator: Allocator = allocator or usual(corridor)
        self.smallest = self.records([smallest_plan(corridor, rules)])
        self.work = 0  # Nominal nanoseconds spent so far, over all cores.

    @property
    def model(self) -> Model:
        name = self.corridor.settings.model
        if name not in BY_NAME:  # A pickled case can outlive the process that registered it.
            raise InputError(f"The model {name!r} is not registered in this process.")
        return BY_NAME[name].suited_to(self.stations)

    @property
    def foresees(self) -> bool:
        """Whether the search estimates its moves; see `foresight.py`."""
        return self.model.has_effects

    @property
    def has_capacity_limit(self) -> bool:
        settings = self.corridor.settings
        return bool(settings.load_limit or settings.max_station_buses)

    @property
    def is_limited(self) -> bool:
        """Whether a plan can break a limit that only its figures show."""
        return self.has_capacity_limit or min(Budget.of(self.corridor)) < np.inf

    @cached_property
    def least_total(self) -> int:
        """Of the plans that are drawn at random. Under crowding, one that is too small is dear."""
        least = int(self.smallest["total"][0])
        if self.corridor.settings.crowded:
            least = max(least, int(vehicles_for_load(self.corridor).max()))
        return min(least, self.fleet)

    @property
    def climb_work(self) -> int:
        return self.params.climb_work(self.stations)

    @cached_property
    def record(self) -> Any:
        """A `CaseRecord`. Making it compiles the model and the allocator, or loads them."""
        period = Period.of(self.corridor)
        record = model_record(period, self.model)
        record["period"]["km"][: self.stations] = [each.km for each in self.corridor.stations]
        _fill_rules(record["rules"], self.corridor, self.rules)
        _fill_limits(record["limits"], self.corridor, self.allocator.headways)
        record["params"] = (*vars(self.params).values(),)
        record["scale"] = _typical_objectives(period, self.fleet)
        record["model_has_bound"] = self.model.has_bound
        record["crowded"] = self.corridor.settings.crowded
        record["foresees"], record["limited"] = self.foresees, self.is_limited
        record["limits"]["least_boarding"] = period.least_boarding
        _fill_steps(record["allocator_steps"], self.allocator.jobs())
        if self.foresees:
            _fill_steps(record["foresight_steps"], foresight_jobs())
        return record

    def run(
        self, job: Callable[[Any, Any, slice], None], count: int, chunk: int | None = None
    ) -> None:
        """Call `job(record, workspace, rows)` over `count` rows on every core, and count its work.

        By default the rows are shared evenly, as suits a job that evaluates each about once.
        """
        record, scratch = self.handle, self.model.scratch

        def counted(rows: slice) -> None:
            space, handle, _ = own(_workspace, scratch)
            space["work"], space["forgets"] = 0, True
            job(record, handle, rows)
            with _counting:
                self.work += int(space["work"])

        # Whatever the cores, since a chunk's plans may share work, and the count steers the search.
        even = max(min(-(-count // 4), _MOST_A_CHUNK), _WAKING_A_THREAD // self.stations**2, 1)
        spread(counted, count, chunk or even)

    def records(self, plans: Sequence[Plan]) -> Plans:
        rows = blank_plans(len(plans))
        for row, plan in enumerate(plans):
            set_stops(rows[row : row + 1], LineSet.of(plan, self.stations).stops[None], len(plan))
        self.allocator.set_services(rows, plans)
        return rows

    def plans(self, rows: Plans) -> list[Plan]:
        keys = self.keys(rows)
        first = {key: row for row, key in enumerate(keys)}
        distinct = rows.take(list(first.values()))
        lists = {
            key: [(_numbers(stops[UP, line]), _numbers(stops[DOWN, line])) for line in range(count)]
            for key, stops, count in zip(
                first, self.stops(distinct), distinct["lines"]["count"], strict=True
            )
        }
        return self.allocator.written(rows, [lists[key] for key in keys])

    def stops(self, plans: Plans) -> np.ndarray:
        """By plan, direction, line and station, whether it stops."""
        return stops_of(plans, self.max_lines, self.stations)

    def skipping(self, plans: Plans) -> np.ndarray:
        """By plan and line, whether it runs and is not the all-stop line."""
        return self.stops(plans).all(axis=1).sum(axis=2) % self.stations > 0

    def keys(self, plans: Plans) -> list[bytes]:
        """One value for each line set."""
        serving = np.ascontiguousarray(plans["lines"]["serving"][:, : self.stations])
        return serving.view(f"V{serving.itemsize * self.stations}").ravel().tolist()


def _numbers(stopping: np.ndarray) -> Stops:
    return tuple((np.flatnonzero(stopping) + 1).tolist())


def model_record(period: Period, model: Model) -> Any:
    """A `CaseRecord` with only what the model's steps need."""
    record = CaseRecord.blank()
    _fill_period(record["period"], period)
    _fill_steps(record["model_steps"], model.jobs())
    return record


def foresight_jobs() -> list[Job]:
    steps = SimpleNamespace(**vars(sketches), list_exchanges=list_exchanges)
    return foresight.STEPS.jobs(steps)


def _fill_steps(table: np.ndarray, jobs: Sequence[Job]) -> None:
    table[: len(jobs)] = [address_of(*job) for job in jobs]


def own_workspace(model: Model) -> Any:
    """This thread's `Workspace`."""
    return own(_workspace, model.scratch)[0]


def _workspace(scratch: type[Record]) -> tuple[Any, Any, Any]:
    """A `Workspace`, its handle, and the model's record, of which it holds only the address."""
    space, models = Workspace.blank(), scratch.blank()
    space["scratch"] = np.frombuffer(models, np.uint8).ctypes.data
    return space, Handle(space), models


def _fill_period(record: Any, period: Period) -> None:
    count = record["stations"] = period.stations
    for name in ("layover", "wait_factor", "penalty"):
        record[name] = getattr(period, name)
    record["trips"] = period.weights[0].sum()
    for name, value in period.crowding._asdict().items():
        record[name] = value
    weights = period.weights, period.weights[:, ::-1, ::-1]
    for leg, fields in zip(period.legs, record["legs"], strict=True):
        fields["weight"][:, :count, :count] = np.triu(weights[leg.way], 1)
        fields["run"][:count], fields["dwell"][:count] = leg.run, leg.dwell
        fields["pace"][: count + 1] = leg.pace


def _fill_rules(record: Any, corridor: Corridor, rules: Rules) -> None:
    count = record["stations"] = len(corridor.stations)
    for name in ("max_lines", "min_stops", "by_direction", "allow_transfers", "nested"):
        record[name] = getattr(corridor.settings, name)
    record["can_start"][:count] = [station.start for station in corridor.stations]
    record["can_end"][:count] = [station.end for station in corridor.stations]
    record["must_serve"][[station - 1 for station in rules.must_serve]] = True
    record["must_serve_count"] = len(rules.must_serve)
    record["express_stops"] = rules.require_express or count
    record["required_count"] = len(rules.require)
    for line, pattern in enumerate(rules.required):
        for way, stops in enumerate(pattern):
            record["required"][np.array(stops) - 1] |= 1 << WAY_BITS * way + line


def _fill_limits(record: Any, corridor: Corridor, headways: tuple[float, ...]) -> None:
    settings = corridor.settings
    record["fleet"], record["min_frequency"] = settings.fleet, settings.min_frequency
    record["max_load"] = settings.load_limit or np.inf
    record["max_station_buses"] = settings.max_station_buses or np.inf
    record["fewest_buses"] = segment_demand(corridor).max() / record["max_load"]
    record["max_vehicle_km"], record["max_cost"] = Budget.of(corridor)
    for rate in ("cost_per_vehicle_hour", "cost_per_vehicle_km"):
        record[rate] = getattr(settings, rate) or 0
    record["top_rank"] = len(headways)
    record["frequencies"][1 : len(headways) + 1] = 60 / np.array(headways)


def _typical_objectives(period: Period, fleet: int) -> np.ndarray:
    """Roughly those of the all-stop line with the whole fleet, under any model."""
    all_stop = LineSet.all_stop(period.stations)
    clock = period.legs[UP].clocks(all_stop.stops[UP])[0]
    wait = period.wait_factor * period.cycles(all_stop)[0] / fleet
    return (period.weights * (abs(clock - clock[:, None]) + wait)).sum(axis=(1, 2))
