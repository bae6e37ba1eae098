// Rebalancing.

export function* rebalance() {
  yield;
  return { refusal: "Rebalancing is not built." };
}
