"""The workbook's last sheet: what the figures rest on."""

from moo.exports.cells import Book, Sheet, Styled
from moo.exports.crowding import TERMS as CROWDING_TERMS
from moo.reports.loads import UNCHECKED
from moo.reports.summary import standing
from moo.runs.run import RunData
from problems.domain.corridor import Corridor
from problems.domain.crowding import FULLEST
from problems.domain.settings import OF_CROWDING, SETTINGS, Settings, setting_text

_TERMS = {
    "Travel time": "The waiting, riding and transfer penalties of one hour's riders, added up.",
    "Deviation": "The mean, over riders, of trip time / the time with no wait and no stop.",
    "Score": "The weighted gain on the baseline. A plan 5% better on every objective scores 1.",
    "Load": "The mean over the hour's departures. Bunched vehicles will be fuller.",
    "Up, down": "Up is the order of the stations, and down the reverse.",
    "Headroom": "The growth in all demand at which the fullest vehicle reaches the load limit.",
    "Plan": "1-9x6 stops at stations 1 to 9, with 6 vehicles. 1,9@4 leaves 4 times an hour, and "
    "1,9@15min as often. 1-9/1,9 has its stops up, and then its stops down.",
    "One-way line": "1-9/ runs only up, and /1-9 only down. Such lines share their vehicles, "
    "which are counted with no time for running back empty.",
}
_DAY_TERMS = {
    "Travel time": "The waiting, riding and transfer penalties of the day's riders, added up.",
    "Vehicle-hours": "Each period's vehicles times its hours, added up. They leave out trips to "
    "and from a depot, and the changes between periods.",
    "Peak fleet": "The vehicles of the period that has most.",
    "Load": "The mean over a period's departures. Bunched vehicles will be fuller.",
    "Plan": _TERMS["Plan"] + " A list, as in 1-9x6,0,4, has a value for each period, and 0 where "
    "the line does not run.",
}
_LEFT = {"align": "left"}


def assumptions_sheet(book: Book, corridor: Corridor, baseline: str, run: RunData | None) -> None:
    sheet = Sheet(book, "Assumptions", widths=(26, 22, 70))
    sheet.worksheet.hide_gridlines(2)
    sheet.headings("Setting", "Value", "Meaning")
    sheet.add(["model", corridor.settings.model, "How riders choose among lines."])
    # In a day, each period has its own demand_hours.
    stated = corridor.stated_settings.keys() - (["demand_hours"] if corridor.periods else [])
    settings = corridor.settings
    for setting in (each for each in SETTINGS if each.name in stated):
        value = getattr(settings, setting.name)
        if setting in OF_CROWDING and not settings.crowded and value == setting.default:
            continue
        if value is None:
            unchecked = setting.name == "max_load" and settings.load_limit is None
            value = UNCHECKED if unchecked else "not set"
        elif isinstance(value, bool | tuple):
            value = setting_text(value)
        meaning = setting.metadata["about"] + _under_this_model(setting.name, settings)
        sheet.add([setting.name, Styled(value, _LEFT), meaning])

    sheet.headings("Corridor", "", "")
    sheet.fact("Name", corridor.name)
    sheet.fact("Baseline", baseline)
    if corridor.speeds is None:
        sheet.fact("Running times", "From each station's run_s and run_down_s.")
    else:
        fewest, most = corridor.speeds.by_stops[0], corridor.speeds.by_stops[-1]
        sheet.fact(
            "Running times",
            f"{fewest:.1f} km/h on a line with two stops, {most:.1f} on one with all, and "
            f"{corridor.speeds.reference_kmh:.1f} on the ideal trip.",
        )
    for notice in corridor.notices:
        sheet.fact("Note", notice)

    if corridor.periods:
        _periods(sheet, corridor)

    if run is not None:
        sheet.headings("Search", "", "")
        for name in ("method", "seed", "gens", "pop", "starts", "time_limit"):
            if (value := getattr(run.search, name)) is not None:
                # A spreadsheet keeps 15 digits, and a seed with more must not be rounded.
                exact = str(value) if name == "seed" and value >= 10**15 else value
                sheet.add([name, Styled(exact, _LEFT)])
        for sentence in standing(run):
            sheet.fact("Note", sentence)

    sheet.headings("Terms", "", "")
    terms = _TERMS | (_DAY_TERMS if corridor.periods else {})
    for term, meaning in (terms | CROWDING_TERMS if settings.crowded else terms).items():
        sheet.fact(term, meaning)


def _under_this_model(name: str, settings: Settings) -> str:
    if name in settings.left_out:
        return f" The model {settings.model} leaves it out."
    if name != "capacity":
        return ""
    if settings.crowded:
        return f" A plan may fill {FULLEST:.0%} of them, and must keep any max_load too."
    return f" The model {settings.model} takes it as a max_load; the lower of the two applies."


def _periods(sheet: Sheet, corridor: Corridor) -> None:
    sheet.headings("Period", "Hours", "Its own settings")
    for period, during in zip(corridor.periods, corridor.by_period, strict=True):
        own = (
            f"run_factor {period.run_factor:g}, min_frequency {during.settings.min_frequency:g}, "
            f"demand_hours {period.demand_hours:g}"
        )
        sheet.add([period.name, period.span, own])
    sheet.fact("Note", "A period's run_factor multiplies its time in motion, but not its dwell.")
