// The reader's weights, limits, choice, pins, period and use of a study, as the address after # holds
// them. An edited plan is there as its text: `own` if it is chosen, and `edit1` for the pin of that key.

import { baseline, data, hasCost, ownPlans, planByKey, sum } from "./data.js";
import { planFromText } from "./edited-plan.js";
import { periods, wholeDay } from "./periods.js";
import { BASELINE, scaled } from "./picking.js";

export const MOST_PINS = 4;
const STUDY_DEFAULTS = {
  robust: false,
  holds: data.study?.holds,
  colour: data.study?.capacityChecked ? "holds" : "family",
};

const limit = (text) => (Number(text) > 0 && Number(text) < Infinity ? Number(text) : undefined);
const count = (text) => (Number.isInteger(Number(text)) ? limit(text) : undefined);
const budget = (text) => (text === BASELINE ? text : limit(text));
const flag = (text) => (["0", "1"].includes(text) ? text === "1" : undefined);
const share = (text) => (limit(text) <= 1 ? Number(text) : undefined);
const colouring = (text) => (["family", "holds"].includes(text) ? text : undefined);
const period = (text) => periods.find(({ name }) => name?.toLowerCase() === text.toLowerCase());

function weights(text) {
  const values = text.split(",").map((part) => (part.trim() ? Number(part) : Number.NaN));
  const sound = values.length === 3 && Math.min(...values) >= 0 && limit(sum(values));
  return sound ? scaled(values) : undefined;
}

// Another run numbers other plans alike, so an address that names some says whose they are.
function stampFor(plans) {
  const { front, own, fewer } = data.stamps;
  return front + (own.at(-1) ?? "") + (plans.some((plan) => plan?.fewer) ? `.${fewer}` : "");
}

// An address with no stamp was typed, and is trusted. An unlisted plan's key is its own stamp.
function meansTheSame(plan, stamp) {
  if (stamp === null || plan === baseline || plan.unlisted) return true;
  const { front, own, fewer } = data.stamps;
  if (plan.family) return stamp.startsWith(front) && (!plan.fewer || stamp.endsWith(`.${fewer}`));
  // The page may have gained plans of the reader's own since.
  return own.slice(ownPlans.indexOf(plan)).some((then) => stamp.startsWith(front + then));
}

// `unread` is what could not be used, and `foreign` whether another page's plans are among it.
export function fromAddress() {
  const query = new URLSearchParams(location.hash.slice(1));
  const [given, stamp, unread] = [new Map(query), query.get("run"), []];
  let foreign = false;
  query.delete("run");
  const read = (name, parse, otherwise) => {
    const value = query.has(name) ? parse(query.get(name)) : otherwise;
    if (value === undefined) unread.push(`${name}=${query.get(name)}`);
    query.delete(name);
    return value ?? otherwise;
  };
  const edits = new Map();
  const readEdit = (part, name) => {
    const plan = read(part, (text) => planFromText(text, query.get(name)) ?? undefined, null);
    if (given.has(part)) query.delete(name);
    // One that is both chosen and pinned is the same plan.
    return plan && ([...edits.values()].find((other) => other?.key === plan.key) ?? plan);
  };
  for (let pin = 1; pin <= MOST_PINS; pin++)
    edits.set(`edit${pin}`, readEdit(`edit${pin}`, `name${pin}`));
  edits.set("own", readEdit("own", "name"));
  const planOf = (key) => {
    if (edits.get(key) && !edits.get(key).unfinished) return edits.get(key);
    const plan = planByKey.get(key);
    if (!plan || meansTheSame(plan, stamp)) return plan;
    foreign = true;
  };
  const pins = (text) => {
    const keys = [...new Set(text.split(","))];
    const kept = keys.filter(planOf).slice(0, MOST_PINS);
    const lost = keys.filter((key) => !kept.includes(key));
    if (lost.length) unread.push(`pins=${lost}`);
    return [...new Set(kept.map(planOf))];
  };
  const found = {
    weights: read("weights", weights, data.weights),
    limits: {
      vehicles: read("vehicles", count, null),
      lines: read("lines", count, null),
      load: read("load", limit, null),
      km: read("km", budget, null),
      cost: read("cost", (text) => (hasCost ? budget(text) : undefined), null),
      beats: read("beats", flag, false),
    },
    closeUp: read("close", flag, false),
    span: read("period", period, wholeDay),
    // Only one plan can be chosen, and `own` is the likelier to have been added to a link.
    choice: edits.get("own") ?? read("plan", planOf, null),
    pins: read("pins", pins, []),
    ...STUDY_DEFAULTS,
    ...(data.study && {
      robust: read("robust", flag, false),
      holds: read("holds", share, STUDY_DEFAULTS.holds),
      colour: read("colour", colouring, STUDY_DEFAULTS.colour),
    }),
  };
  const wanted = ["own", given.get("plan"), ...(given.get("pins") ?? "").split(",")];
  for (const [part, plan] of edits)
    if (plan && !wanted.includes(part)) unread.push(`${part}=${given.get(part)}`);
  for (const [name, value] of query) unread.push(value ? `${name}=${value}` : name);
  return { ...found, unread, foreign };
}

function editParts(plan, part, name) {
  if (!plan?.edited) return {};
  return { [part]: encodeURIComponent(plan.text), [name]: encodeURIComponent(plan.name) };
}

export function addressOf({ weights, limits, choice, pins, closeUp, span, robust, holds, colour }) {
  const numbered = [choice, ...pins].filter((plan) => plan && !plan.edited);
  const parts = Object.entries({
    weights: weights.map((weight) => Number(weight.toPrecision(15))).join(","),
    ...limits,
    beats: limits.beats ? 1 : null,
    robust: robust ? 1 : null,
    holds: holds !== STUDY_DEFAULTS.holds && holds,
    plan: !choice?.edited && choice?.key,
    ...editParts(choice, "own", "name"),
    pins: pins.map((plan, at) => (plan.edited ? `edit${at + 1}` : plan.key)).join(","),
    ...Object.assign(
      {},
      ...pins.map((plan, at) => editParts(plan, `edit${at + 1}`, `name${at + 1}`)),
    ),
    close: closeUp ? 1 : null,
    colour: colour !== STUDY_DEFAULTS.colour && colour,
    period: span.name && encodeURIComponent(span.name),
    run: numbered.length && stampFor(numbered),
  });
  return `#${parts.flatMap(([name, value]) => (value ? `${name}=${value}` : [])).join("&")}`;
}
