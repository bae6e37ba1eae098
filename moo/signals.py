"""Requests to stop, and when they are heeded.

Ctrl-C asks to end the work in hand. SIGTERM and SIGHUP ask to end the process, so a program that
calls the API gets them in its turn, once the work is safe. Only the main thread hears any of them.
"""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Self

_ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


@dataclass
class _Requests:
    """Those that have been heard."""

    made: bool = False
    ctrl_c: bool = False

    def hear(self, number: int, _frame: Any = None) -> None:
        """Only Ctrl-C counts twice: one hang-up, or one `timeout`, may send its signal twice."""
        self.made = True
        if number == signal.SIGINT:
            if self.ctrl_c:
                raise KeyboardInterrupt
            self.ctrl_c = True


_heard: ContextVar[_Requests | None] = ContextVar("heard", default=None)


class Interruption:
    """Whether a search has been asked to stop and keep its front so far."""

    def __init__(self) -> None:
        self._requests = _Requests()

    @property
    def asked(self) -> bool:
        return self._requests.made or any(keeper.asked for keeper in _keepers)

    @asked.setter
    def asked(self, value: bool) -> None:
        self._requests.made = value

    @contextmanager
    def catching(self) -> Iterator[None]:
        """A request ends the search after the step in hand. A second Ctrl-C raises as usual."""
        if _keepers:
            _keepers[-1].listen()
            yield
        elif outer := _heard.get():  # One of several searches, which a request ends together.
            self._requests = outer
            yield
        else:
            hear, token = self._requests.hear, _heard.set(self._requests)
            try:
                with postponing(hear), _handling([signal.SIGINT], hear):
                    yield
            finally:
                _heard.reset(token)


class Keeper(ExitStack):
    """Surrounds a command that saves its search and then ends, and so need pass no signal on.

    It hears every request from the first search to the command's end, so that none falls between
    searching and saving. It also counts `abandoned()`, which says that the reader has left.
    """

    def __init__(self, abandoned: Callable[[], bool]) -> None:
        super().__init__()
        self._abandoned, self._requests, self._listening = abandoned, _Requests(), False

    def __enter__(self) -> Self:
        _keepers.append(self)
        self.callback(_keepers.remove, self)
        return self

    @property
    def asked(self) -> bool:
        return self._requests.made or self._abandoned()

    def listen(self) -> None:
        if not self._listening:
            self._listening = True
            self.enter_context(_handling([signal.SIGINT, *_endings()], self._requests.hear))


_keepers: list[Keeper] = []


@contextmanager
def uninterrupted() -> Iterator[None]:
    """For a moment's work whose loss would cost a whole search. It ignores Ctrl-C."""
    with postponing(), _handling([signal.SIGINT], signal.SIG_IGN):
        yield


@contextmanager
def postponing(notice: Callable[[int], None] = lambda _: None) -> Iterator[None]:
    """SIGTERM and SIGHUP have their usual effect only afterwards. `notice` hears them at once."""
    held: dict[int, Any] = {}

    def hold(number: int, frame: Any) -> None:
        held[number] = frame
        notice(number)

    try:
        with _handling(_endings(), hold):
            yield
    finally:
        for number, frame in held.items():
            # Raised again, it would reach an event loop such as asyncio's for a second time.
            if callable(usual := signal.getsignal(number)):
                usual(number, frame)
            else:
                signal.raise_signal(number)


def _endings() -> list[int]:
    """One that is ignored, as SIGHUP is under nohup, stays so."""
    return [number for number in _ENDINGS if signal.getsignal(number) != signal.SIG_IGN]


@contextmanager
def _handling(numbers: Iterable[int], handler: Any) -> Iterator[None]:
    with ExitStack() as restoring:
        if threading.current_thread() is threading.main_thread():
            for number in numbers:
                # None stands for a handler from outside Python, which could not be put back.
                if (usual := signal.getsignal(number)) is not None:
                    restoring.callback(signal.signal, number, usual)
                    signal.signal(number, handler)
        yield
