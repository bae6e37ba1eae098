"""The parts of a day's corridor.toml."""

SPEED = "[speed]\nkmh = 20\n"
LABELLED = "period,origin,destination,trips\nAM,A,C,60\nAM,C,B,20\nPM,C,A,90\nPM,A,B,30\n"


def period(name, start, end, *lines):
    return "\n".join(
        ["[[period]]", f'name = "{name}"', f'from = "{start}"', f'to = "{end}"', *lines, ""]
    )


def am(*lines):
    return period("AM", "07:00", "09:00", *lines)


def pm(*lines):
    return period("PM", "16:00", "19:00", *lines)


BY_LABEL = am('filter.period = "AM"') + pm('filter.period = "PM"')


def day(*periods, demand=LABELLED, **parts):
    """The arguments of the fixtures `read` and `refusal`."""
    return {"rest": SPEED + "".join(periods or [BY_LABEL]), "demand": demand, **parts}


def hourly(corridor):
    return [each.demand.sum() for each in corridor.by_period]


def said(corridor, text):
    return [notice for notice in corridor.notices if text in notice]
