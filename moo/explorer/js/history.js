// The browser's history. An address that was opened or copied keeps its entry, and all the changes
// after it share the next one, so that a single Back returns to it.

// Browsers drop or refuse changes of address beyond about 100 in 10 s, which a drag would reach.
const BURST = { writes: 40, ms: 10_000 };
const RETRY_MS = 250;

let kept = true;
let waiting = null; // An address that is yet to be written.
const times = [];

function write() {
  if (waiting === null) return;
  try {
    history[kept ? "pushState" : "replaceState"](null, "", waiting);
    kept = false;
  } catch {
    // A mail program's preview has no address.
  }
  waiting = null;
  times.push(performance.now());
  if (times.length > BURST.writes) times.shift();
}

// With `later`, the browser first paints what has changed, which writing would hold up.
export function record(address, later) {
  const due = waiting !== null;
  waiting = address;
  if (due) return;
  const hurried = times.length === BURST.writes && performance.now() - times[0] < BURST.ms;
  if (hurried && !kept) setTimeout(write, RETRY_MS);
  else if (later) requestAnimationFrame(() => setTimeout(write));
  else write();
}

// The link to the page as it stands, which Back can return to.
export function keptLink() {
  write();
  kept = true;
  return location.href;
}

// `act` is called after Back, Forward, or an address that is typed or pasted.
export function onArrival(act) {
  addEventListener("hashchange", () => {
    [kept, waiting] = [true, null];
    act();
  });
}
