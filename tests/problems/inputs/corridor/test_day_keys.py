"""[[period]], and a baseline by period."""

import pytest

from tests.problems.inputs.corridor.days import BY_LABEL, LABELLED, am, day, period, pm, said

AM, PM = 'filter.period = "AM"', 'filter.period = "PM"'
LINE = BY_LABEL + '[[baseline]]\nname = "Local"\nstops = "1-3"\n'


@pytest.mark.parametrize(
    ("periods", "message"),
    [
        (am(AM) + period("PM", "08:30", "10:00"), "(08:30-10:00) overlap"),
        (pm(PM) + am(AM), "out of order"),
        (am(AM) + period("am", "10:00", "11:00"), "Two periods are named"),
        (period("Late", "22:00", "01:00"), 'count on: to = "25:00"'),
        (period("Late", "22:00", "00:00"), 'count on: to = "24:00"'),
        (period("AM", "7am", "09:00"), "'AM', from cannot be '7am'"),
        ('[[period]]\nname = "AM"\nfrom = 7\nto = 9', "from cannot be 7"),
        ('[[period]]\nname = "AM"\nfrom = 07:00\nto = 09:00', "time in quotes"),
        ('[[period]]\nname = "AM"\nfrom = "07:00"', "to is missing under [[period]] number 1"),
        ('[[period]]\nfrom = "07:00"\nto = "09:00"', 'name = "AM peak"'),
        ('[period]\nname = "AM"', "[[period]], in double brackets"),
        (am("runfactor = 1"), "Did you mean run_factor?"),
        (am("fleet = 1"), "it belongs under [limits]"),
        (am("run_factor = 0"), "'AM', run_factor must be a number above 0"),
        (am('min_frequency = "4"'), "'AM', min_frequency must be a number"),
        (am("demand_hours = -1"), "'AM', demand_hours must be"),
        (am('filter = "AM"'), 'Write it as in filter.period = "AM"'),
        (am("filter.period = []"), "'AM', filter cannot be"),
        (am("demand = 3"), "demand under [[period]] number 1 cannot be 3"),
        (am('demand.shet = "AM"'), "Did you mean sheet?"),
        (am("[period.demand]", "run_factor = 1"), "to just below [[period]]"),
        (am('demand.origins = "up"'), "origins under [period.demand] cannot be"),
        (am('demand = "am.csv"'), "In the period 'AM': "),
        (LINE + "vehicles = [1, 2, 3]", "(Local): vehicles has 3 values, and the day has 2"),
        (LINE + "frequency = []", "periods: AM, PM"),
        (LINE + "vehicles = [0, 0]", "runs in no period"),
        (LINE + "vehicles = [2, 1.5]", "vehicles in PM must be a whole number"),
        (LINE + "vehicles = [2, 0]\nfrequency = 4", "in PM, vehicles is 0 and frequency is 4"),
        (LINE + "vehicles = [2, 2]\nfrequency = [0, 4]", "in AM, vehicles is 2"),
        (LINE + "frequency = 6, 4", "in brackets"),
        (LINE, "the line has no service"),
        (
            LINE + 'vehicles = [2, 0]\n[[baseline]]\nstops = "1-3"\nvehicles = [0, 2]',
            "[[baseline]]:",
        ),
        ('[[baseline]]\nstops = "1-3"\nvehicles = [2]', "this corridor has no periods"),
    ],
)
def test_refusals(refusal, periods, message):
    assert message in refusal(**day(periods))


def test_demand_hours_at_the_top_is_refused_even_at_its_default(refusal):
    assert "belongs to each period" in refusal(**day(top="demand_hours = 1"))


@pytest.mark.parametrize(
    ("service", "plan"),
    [
        ("vehicles = 3", "1-3x3,3"),
        ("frequency = [4]", "1-3@4,4"),
        ("frequency = [4, 0.0]", "1-3@4,0"),
        ("vehicles = 3\nfrequency = [4, 2]", "1-3x3,3@4,2"),
    ],
)
def test_a_baseline_by_period(read, service, plan):
    corridor = read(**day(LINE + service))
    assert (str(corridor.day_baseline), corridor.baseline) == (plan, ())
    assert corridor.periods[0].baseline[0].name == "Local"
    assert len(said(corridor, "PM: No line of the baseline runs")) == plan.endswith(",0")


def test_a_day_under_format_1_asks_for_format_2(read):
    corridor = read(**day(LINE + "vehicles = [1, 2]", top="format = 1\ndays_per_year = 250"))
    assert said(corridor, "no period or days_per_year or service by period")


def test_doubts_name_their_period(read):
    periods = am(AM, "run_factor = 15") + pm(PM, "run_factor = 1.4")
    corridor = read(**day(periods, '[[baseline]]\nstops = "1-3"\nfrequency = [6, 600]'))
    assert [notice[:24] for notice in said(corridor, "Check")] == [
        "AM: Check run_factor: it",
        "PM: Check the baseline's",
    ]


@pytest.mark.parametrize(("stated", "doubted"), [(9, False), (2, True), (20, True)])
def test_baseline_vehicles_is_the_peaks(read, stated, doubted):
    corridor = read(**day(LINE + "vehicles = [2, 9]", top=f"baseline_vehicles = {stated}"))
    assert bool(said(corridor, "Check baseline_vehicles")) == doubted


def test_stranded_trips_are_dropped_only_where_no_line_carries_them(read):
    demand = LABELLED.replace("PM,A,B,30", "PM,A,B,1")
    lines = LINE + 'vehicles = [2, 0]\n[[baseline]]\nstops = "1,3"\nvehicles = 2'
    corridor = read(**day(lines, demand=demand))
    assert corridor.trips == ((0, 0, 60), (0, 0, 0), (90, 20, 0))
    assert corridor.periods[1].trips[0][1] == 0
    assert said(corridor, "PM: Trips that the baseline cannot carry are dropped, 1 of 91")
