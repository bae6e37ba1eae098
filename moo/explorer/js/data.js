// The run as Python wrote it, and its plans and families as objects.

export const data = JSON.parse(document.getElementById("data").textContent);
export const settings = data.settings;
// What the corridor calls its vehicles: `one` is "bus" or "train", and `many` its plural.
export const vehicle = data.vehicle;
export const stations = data.stations;
export const hasCost =
  settings.cost_per_vehicle_hour !== null || settings.cost_per_vehicle_km !== null;
// Whether vehicles fill and riders take time to board, as under the model `crowding`.
export const isCrowded = data.crowding !== null;
export const isDay = data.periods[0].name !== null;
export const trips = sum(data.periods.map(({ demand, hours }) => hours * sum(demand.map(sum))));

export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

export function extent(values) {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) [least, most] = [Math.min(least, value), Math.max(most, value)];
  return [least, most];
}

// As in the terminal and the exports.
export function lineLabel(index) {
  return `L${index + 1}`;
}

export function costOf({ vehicleHours, vehicleKm }) {
  const { cost_per_vehicle_hour: hourly, cost_per_vehicle_km: perKm } = settings;
  return hasCost ? (hourly ?? 0) * vehicleHours + (perKm ?? 0) * vehicleKm : null;
}

// `gains` are the scores at the weights (1, 0, 0), (0, 1, 0) and (0, 0, 1).
// The third objective is `vehicleHours`, which for a corridor of one hour are its vehicles.
// An edited plan is `unfinished` if it has no travel time; its minutes and gains are then NaN.
function completed(plan) {
  plan.unfinished = plan.travelTime === null;
  plan.minutes = (60 * (plan.travelTime ?? Number.NaN)) / trips;
  plan.cost = costOf(plan);
  plan.gains = ["travelTime", "deviation", "vehicleHours"].map(
    (name) =>
      (data.baseline[name] - (plan[name] ?? Number.NaN)) /
      (data.constants.point * data.baseline[name]),
  );
  return plan;
}

export function stated(plan, key, label) {
  return completed({ ...plan, key, label, lineCount: plan.lines.length });
}

// A family is a set of lines, whatever their buses.
export const families = data.front.families.map((members) => ({
  lines: members.map((line) => data.front.lines[line]),
}));

// The front's plans, and then those that are only on the front of some smaller number of lines.
export const found = data.front.id.map((id, row) => {
  const columns = data.front;
  const family = families[columns.family[row]];
  return completed({
    id,
    key: String(id),
    label: `Plan ${id}`,
    family,
    service: columns.service[row],
    lineCount: family.lines.length,
    travelTime: columns.travelTime[row],
    deviation: columns.deviation[row],
    vehicles: columns.vehicles[row],
    vehicleHours: (columns.vehicleHours ?? columns.vehicles)[row],
    peakLoad: columns.peakLoad[row],
    vehicleKm: columns.vehicleKm[row],
    beats: columns.beats[row] === 1,
    fewer: row >= columns.size,
  });
});
export const front = found.slice(0, data.front.size);

export const baseline = stated(data.baseline, "baseline", "Baseline");
export const ownPlans = data.own.map((plan, at) =>
  stated({ ...plan, mark: String(at + 1) }, `own${at + 1}`, `Your plan ${at + 1}`),
);
// A study's plans that the run does not list. They are in no list, and show only when chosen.
export const unlistedPlans = (data.study?.plans ?? [])
  .filter((entry) => entry.stated)
  .map(({ stated: plan, key, source }, at) =>
    stated({ ...plan, source, unlisted: true }, key, `Studied plan ${at + 1}`),
  );
export const planByKey = new Map(
  [...found, baseline, ...ownPlans, ...unlistedPlans].map((plan) => [plan.key, plan]),
);

// The plan as `moo evaluate` reads it.
export function notation(plan) {
  if (!plan.family) return plan.text;
  const service = plan.service.split(" ");
  return plan.family.lines.map((line, at) => line + service[at]).join(" ");
}
