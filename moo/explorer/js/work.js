// Slow work, done in slices so that the page keeps answering.
//
// Work is a generator, which yields wherever it can be paused.

const SLICE_MS = 12;
const PAUSE_MS = 50;
// What the reader is waiting for goes on while views are redrawn. The rest waits for them.
export const AWAITED = 0;
export const HELPFUL = 1;
export const IDLE = 2;
let jobs = [];
let timer = null;

export function finish(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

// Whether the job is over.
function advance(job, until) {
  do {
    const { done, value } = job.steps.next();
    if (!done) continue;
    jobs = jobs.filter((other) => other !== job);
    job.then?.(value);
    return true;
  } while (performance.now() < until);
  return false;
}

// Works for at most about so long, on the jobs of this rank or a more urgent one.
export function workFor(milliseconds, rank = IDLE) {
  const until = performance.now() + milliseconds;
  do jobs = jobs.filter(({ wanted }) => wanted());
  while (jobs[0]?.rank <= rank && advance(jobs[0], until) && performance.now() < until);
}

function schedule() {
  const waits = document.body.ariaBusy === "true" && jobs[0]?.rank !== AWAITED;
  const slice = () => {
    timer = null;
    try {
      workFor(SLICE_MS, document.body.ariaBusy === "true" ? AWAITED : IDLE);
    } finally {
      schedule();
    }
  };
  clearTimeout(timer);
  timer = jobs.length ? setTimeout(slice, waits ? PAUSE_MS : 0) : null;
}

// `then` is given the result, unless the work is no longer `wanted()`. If it takes less than
// `atOnce` milliseconds it is done here and now, and true is returned.
export function work(steps, { then, wanted, rank, atOnce = 0 }) {
  const job = { steps, then, wanted, rank };
  if (advance(job, performance.now() + atOnce)) return true;
  jobs = [...jobs, job].sort((one, other) => one.rank - other.rank);
  schedule();
  return false;
}
