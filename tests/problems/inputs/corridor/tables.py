"""Headers and small tables for the tests of the demand reader."""

PAIRS = "origin,destination,trips\n"
COUNTS = "station,direction,boardings,alightings\n"
TRIPS = ((0, 10, 20), (0, 0, 0), (0, 5, 0))


def stations(*names):
    return "station,km,dwell_s\n" + "".join(f"{name},{km},20\n" for km, name in enumerate(names))
