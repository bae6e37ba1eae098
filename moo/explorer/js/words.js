// Figures and plans in a planner's words.

import { baseline, data, isDay, stations, vehicle } from "./data.js";
import { periods } from "./periods.js";
import { tightestLimit } from "./picking.js";

const formats = [];

export function figure(value, decimals = 0) {
  formats[decimals] ??= new Intl.NumberFormat("en", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    signDisplay: "negative",
  });
  return formats[decimals].format(value).replace("-", "−");
}

export function signed(value, decimals) {
  const text = figure(value, decimals);
  return value > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

// A share that is neither nothing nor all never reads as 0% or 100%.
export function percent(share, decimals = 0) {
  const step = 10 ** -decimals;
  if (share > 1e-9 && 100 * share < step / 2) return `<${figure(step, decimals)}%`;
  if (share < 1 - 1e-9 && 100 * share >= 100 - step / 2) return `>${figure(100 - step, decimals)}%`;
  return `${figure(100 * share, decimals)}%`;
}

// The size of a change, which may be above 100%.
export function sizeText(change) {
  const size = Math.abs(change);
  return size < 0.99 ? percent(size, 1) : `${figure(100 * size)}%`;
}

// Rounded up, so that the plan keeps a limit of the load that is shown. Just under a run's limit
// that is not whole, as 98% of a capacity seldom is, it keeps a decimal so as not to seem over it.
export function loadText(value) {
  const [{ slack }, most] = [data.constants, data.loadLimit.most ?? Infinity];
  if (tightestLimit(value) > most && value <= most * (1 + slack)) {
    return String(Math.min(tightestLimit(10 * value) / 10, most));
  }
  return figure(value < slack ? 0 : tightestLimit(value));
}

// Vehicle-km or a cost. Small ones keep a decimal, since a whole number would hide a difference.
export function amountText(value) {
  return figure(value, value < 100 ? 1 : 0);
}

export function weightText(weight) {
  return `${Number((100 * weight).toFixed(2))}%`;
}

export function weightsText([travelTime, deviation, vehicles]) {
  const [time, ideal, fleet] = [travelTime, deviation, vehicles].map(weightText);
  return `${time} travel time, ${ideal} deviation and ${fleet} ${data.resource.name}`;
}

export function counted(count, one, many = `${one}s`) {
  return `${figure(count)} ${count === 1 ? one : many}`;
}

export function buses(count) {
  return counted(count, vehicle.one, vehicle.many);
}

export function listed(items) {
  return new Intl.ListFormat("en-GB").format(items);
}

export function capitalised(text) {
  return text[0].toUpperCase() + text.slice(1);
}

export const VEHICLES = capitalised(vehicle.many);
// The third objective: vehicles or, for a day, vehicle-hours.
export const RESOURCE = capitalised(data.resource.name);
const RESOURCE_DECIMALS = periods.every(({ hours }) => Number.isInteger(hours)) ? 0 : 1;

export function resourceText(amount) {
  if (!isDay) return buses(amount);
  return `${figure(amount, RESOURCE_DECIMALS)} vehicle-hour${amount === 1 ? "" : "s"}`;
}

export function fleetText(plan) {
  return buses(plan.vehicles) + (isDay ? " at the peak" : "");
}

// Without the left-to-right mark, two Arabic or Hebrew names would swap sides of the arrow.
export function tripText(origin, to) {
  return `${stations[origin]} \u200e→ ${stations[to]}`;
}

export const OBJECTIVES = {
  minutes: { name: "Average trip", unit: "min", decimals: 2, axis: "Average trip (minutes)" },
  deviation: {
    name: "Deviation",
    unit: "× ideal",
    decimals: 3,
    axis: "Deviation (× ideal trip)",
  },
  vehicleHours: {
    name: RESOURCE,
    unit: "",
    decimals: RESOURCE_DECIMALS,
    axis: isDay ? `${RESOURCE} a day` : RESOURCE,
  },
};

export function valueText(plan, objective) {
  return figure(plan[objective], OBJECTIVES[objective].decimals);
}

export function changeOf(plan, objective) {
  const change = baseline[objective] && plan[objective] / baseline[objective] - 1;
  return Math.abs(change) < 1e-11 ? 0 : change;
}

export function changeText(plan, name) {
  return `${signed(100 * changeOf(plan, name), 1)}%`;
}

// As a sentence has it. A name that the reader gave stays as it was typed.
export function planName(plan) {
  if (plan.name) return `“${plan.name}”`;
  return `${plan === baseline || plan.edited ? "the " : ""}${plan.label.toLowerCase()}`;
}

export function figuresText(plan) {
  if (plan.unfinished) return `unfinished · ${resourceText(plan.vehicleHours)}`;
  const [minutes, deviation] = [valueText(plan, "minutes"), valueText(plan, "deviation")];
  return `${minutes} min · ${deviation} × ideal · ${resourceText(plan.vehicleHours)}`;
}
