// One plan's figures against another's, as the editor gives them.

import { data, hasCost, isDay, vehicle } from "./data.js";
import { wholeDay } from "./periods.js";
import { signed } from "./words.js";

function signedAmount(change) {
  return signed(change, Math.abs(change) < 10 && !Number.isInteger(change) ? 1 : 0);
}

// A phrase for each figure that both have. Those of riders come first.
export function changesBetween(before, after) {
  const change = (name) => after[name] - before[name];
  const share = (name) => `${signed((100 * change(name)) / before[name], 2)}%`;
  const amount = (name, words) =>
    Math.abs(change(name)) < 1e-9 * before[name]
      ? `no change in ${words}`
      : `${signedAmount(change(name))} ${Math.abs(change(name)) === 1 && words === vehicle.many ? vehicle.one : words}`;
  const riders =
    before.travelTime === null || after.travelTime === null
      ? []
      : [
          `${signedAmount(change("travelTime"))} passenger-hours ${wholeDay.per} (${share("travelTime")})`,
          `${share("deviation")} deviation`,
        ];
  return [
    ...riders,
    amount("vehicleHours", data.resource.name),
    ...(isDay && change("vehicles") ? [`${amount("vehicles", vehicle.many)} at the peak`] : []),
    amount("vehicleKm", "vehicle-km"),
    ...(hasCost ? [amount("cost", "cost")] : []),
  ];
}
