"""Words for what the tests do in the page's editor."""

from urllib.parse import quote


def own(text, **more):
    return "#" + "&".join(f"{key}={quote(value)}" for key, value in {"own": text, **more}.items())


def opened(page):
    page.click("#amend")
    return page.settled()


def stop(track, station):
    """Tracks count from 0 down the map, and stations from 1."""
    return f'[data-key="stop{track}-{station - 1}"]'


def shown(page):
    """The plan in view, once its figures are known."""
    page.wait_for_function("!explorer.state.pending && !explorer.state.rebalancing")
    return page.settled().evaluate("explorer.notation(explorer.state.chosen)")


def effects(page):
    """By track, the sign under each stop, once all are known."""
    page.settled().wait_for_selector(".stop:not([data-effect])", state="detached")
    signs = "stops => Object.fromEntries(stops.map(stop => [stop.dataset.key, stop.textContent]))"
    return page.locator(".stop").evaluate_all(signs)
