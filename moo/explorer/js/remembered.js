// A store of what was worked out for the plans that were last in view.

const MOST_PLANS = 12;

// `figureOf(plan, span)`, worked out once. The plan that was asked for longest ago makes room.
export function remembered(figureOf) {
  const byPlan = new Map();
  return (plan, span) => {
    const known = byPlan.get(plan) ?? new Map();
    byPlan.delete(plan);
    byPlan.set(plan, known);
    if (byPlan.size > MOST_PLANS) byPlan.delete(byPlan.keys().next().value);
    if (!known.has(span)) known.set(span, figureOf(plan, span));
    return known.get(span);
  };
}
