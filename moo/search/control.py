"""What every search shares: its clock, Ctrl-C, its progress and its history."""

import time
from typing import TYPE_CHECKING

from moo.runs.run import Step
from moo.signals import Interruption
from moo.tasks.workers import TaskProgress
from problems.compiled.threads import cores
from problems.search.archive import Archive

if TYPE_CHECKING:
    from problems.day.archive import DayArchive

ENDING = 2.0  # Seconds for Python to start and exit, and for the run folder, whatever its size.


class Progress(TaskProgress):
    """Where a search reports. This one says nothing. `heading` tells several searches apart."""

    heading = ""

    def step(self, stage: str, done: int, total: int | None, plans: int) -> None:
        pass


class Control:
    def __init__(
        self,
        archive: "Archive | DayArchive",
        time_limit: float | None = None,
        progress: Progress | None = None,
        started: float | None = None,
    ) -> None:
        self.archive = archive
        self.history: list[Step] = []
        self.stopped_by: str | None = None
        self.time_limit, self._progress = time_limit, progress or Progress()
        self.share = 1.0  # Of the time limit, until which the stage in hand may last.
        self.plans_elsewhere = 0  # On other fronts, which also take time to write.
        self.tell = self._progress.tell
        self._started = time.monotonic() if started is None else started
        self.interruption = Interruption()
        self._gains, self._hypervolume = 0, 0.0
        self._last_asked, self._longest_step = time.monotonic(), 0.0

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def aside(self, archive: "Archive | DayArchive", turns: int, until: float = 1.0) -> "Control":
        """For another front, with its own history and one of so many turns at the time left.

        They may last `until` that share of the time limit.
        """
        aside = Control(archive, self.time_limit, self._progress, self._started)
        aside.share, aside.interruption = self.partway(1 / turns, until), self.interruption
        aside.plans_elsewhere = self.archive.size
        return aside

    def partway(self, fraction: float, until: float) -> float:
        """The share of the time limit that is so far from now to a later share."""
        used = min(until, self.seconds / self.time_limit) if self.time_limit else 0.0
        return used + fraction * (until - used)

    def must_stop(self, share: float = 1.0) -> bool:
        """Whether to end a stage that may last until this share of the time limit."""
        now = time.monotonic()
        self._longest_step, self._last_asked = max(self._longest_step, now - self._last_asked), now
        if self.interruption.asked:
            self.stopped_by = "interrupt"
            return True
        if self.time_limit is None:
            return False
        # Leave time for the longest step, since a long one may follow many short ones; for the
        # ending; and for working out loads and writing each plan.
        a_plan = 4e-5 + 6e-9 * self.archive.case.stations**2 * (0.4 + 0.6 / min(2, cores()))
        ahead = sum(min(seconds, self.time_limit / 10) for seconds in (self._longest_step, ENDING))
        ahead += a_plan * (self.archive.size + self.plans_elsewhere)
        if self.seconds + ahead < min(share, self.share) * self.time_limit:
            return False
        self.stopped_by = "time limit"
        return True

    def note(self, stage: str, step: int, steps: int | None = None) -> None:
        archive = self.archive
        if archive.gains != self._gains:
            self._gains, self._hypervolume = archive.gains, archive.hypervolume()
        self.history.append(
            Step(stage, step, round(self.seconds, 3), archive.size, self._hypervolume)
        )
        self.report(stage, step, steps)

    def report(self, stage: str, step: int, steps: int | None) -> None:
        """Show progress, and keep no history of it."""
        self._progress.step(stage, step, steps, self.archive.size)

    def gained_lately(self) -> bool:
        """Whether the front changed in the last tenth of the steps."""
        recent = self.history[-2 - len(self.history) // 10 :]
        return len(recent) < 2 or recent[-1].hypervolume > recent[0].hypervolume
