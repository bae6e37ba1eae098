"""Runs side by side, as `moo compare` shows them."""

from collections.abc import Sequence

from moo.reports.plan_report import format_weights
from moo.reports.terminal import table
from moo.runs.comparing import Comparison
from moo.runs.differences import value_text
from moo.runs.evaluation import Evaluation, change

_FIGURES = {
    "travel_time": ("travel time", ",.2f"),
    "deviation": ("deviation", ".4f"),
    "vehicles": ("vehicles", ",d"),
    "vehicle_hours": ("vehicle-hours", ",.1f"),
    "vehicle_km": ("vehicle-km", ",.1f"),
    "cost": ("cost", ",.2f"),
    "peak_load": ("peak load", ",.1f"),
    "score": ("score", "z.3f"),
}
_LONG = ("periods", "baseline", "rules")  # Too long for a column.


def comparison_report(compared: Comparison) -> list[str]:
    labels = [f"run {number}" for number in range(1, len(compared.runs) + 1)]
    unlike = {
        (run, name)
        for each in compared.not_comparable
        for run in each.runs
        for name in each.figures
    }
    title = f"picks at {format_weights(compared.weights)}"
    shown = [name for name in _FIGURES if _has(compared.picks, name)]
    parts = [
        table(
            [
                [*each[:2], each[2].corridor]
                for each in zip(labels, compared.runs, compared.picks, strict=True)
            ],
            "<<<",
        ),
        _differences(compared, labels),
        _figures(title, labels, compared.picks, unlike),
        table([[a, b.plan] for a, b in zip(labels, compared.picks, strict=True)], "<<"),
        [
            f"* Run 1 cannot be compared with run {' or '.join(map(str, caveat.runs))} on {named}: "
            f"{caveat.reason}."
            for caveat in compared.not_comparable
            if (named := ", ".join(_FIGURES[name][0] for name in shown if name in caveat.figures))
        ],
    ]
    if again := compared.like_for_like:
        faults = [
            f"There, the pick of {label} is not feasible: {'; '.join(plan.violations)}."
            for label, plan in zip(labels, again, strict=True)
            if plan.violations
        ]
        parts.append([*_figures("the picks on run 1's terms", labels, again, set()), *faults])
    return [line for part in parts if part for line in ("", *part)][1:]


def _differences(compared: Comparison, labels: list[str]) -> list[str]:
    if not compared.differences:
        return ["The runs have the same corridor, settings and search."]
    texts = {name: [*map(value_text, own)] for name, own in compared.differences.items()}
    short = [[name, *own] for name, own in texts.items() if name not in _LONG]
    long = [
        [f"{name} of {label}", text]
        for name in _LONG
        for label, text in zip(labels, texts.get(name, ()), strict=False)
    ]
    rows = [["what differs", *labels], *short] if short else [["what differs"] + [""] * len(labels)]
    return [*table(rows, "<" + ">" * len(labels)), *(table(long, "<<") if long else ())]


def _has(picks: Sequence[Evaluation], name: str) -> bool:
    return any(getattr(each, name, None) is not None for each in picks)


def _figures(
    title: str, labels: list[str], picks: Sequence[Evaluation], unlike: set[tuple[int, str]]
) -> list[str]:
    """Each run after the first has the change from the first too, where that means something."""
    rows = [[title, labels[0], *(cell for label in labels[1:] for cell in (label, "change"))]]
    for name, (label, form) in _FIGURES.items():
        if not _has(picks, name):
            continue
        first, *others = (getattr(each, name, None) for each in picks)
        rows.append([label, _shown(first, form)])
        for run, value in enumerate(others, 2):
            moved = None if name == "score" else change(value, first)
            text = "" if moved is None else f"{moved:+z.2%}"
            rows[-1] += [_shown(value, form), "*" if (run, name) in unlike else text]
    return table(rows, "<" + ">" * (len(rows[0]) - 1))


def _shown(value: float | None, form: str) -> str:
    return "none" if value is None else f"{value:{form}}"
