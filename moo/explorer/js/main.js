// Wires the views to the state.

import { setUpAnswer } from "./answer.js";
import { setUpBrief } from "./brief.js";
import { setUpColourings } from "./colourings.js";
import { setUpCompare } from "./compare.js";
import { crowdingOf } from "./crowding-figures.js";
import { setUpCrowding } from "./crowding-view.js";
import { isCrowded, isDay, notation, planByKey } from "./data.js";
import { byId, setUpTip } from "./dom.js";
import { setUpEasedBaseline } from "./eased-baseline.js";
import { setUpEditor } from "./editor.js";
import { setUpFamilies } from "./families.js";
import { setUpFront2d } from "./front-2d.js";
import { setUpFront3d } from "./front-3d.js";
import { setUpGains } from "./gains.js";
import { setUpGeoJson } from "./geojson.js";
import { setUpLimits } from "./limits.js";
import { setUpLoads } from "./loads.js";
import { planText, readPlan } from "./notation.js";
import { operate } from "./operation.js";
import { crossedLines, kindOf, ridersWithoutDirectLine } from "./patterns.js";
import { setUpPeriodSwitch } from "./period-switch.js";
import { periods } from "./periods.js";
import { leeway, regionOf } from "./picking.js";
import { setUpLegend } from "./points.js";
import { rebalance } from "./rebalance.js";
import { againstBaseline, byStation, peakOf, ridersOf } from "./riders.js";
import { answerOf } from "./robust.js";
import { setUpRobustSwitch } from "./robust-switch.js";
import { setUpSearch } from "./search.js";
import { setUpSections } from "./sections.js";
import { setUpShare } from "./share.js";
import { setViewport, start, state } from "./state.js";
import { setUpStations } from "./stations.js";
import { setUpStripMap } from "./strip-map.js";
import { records, study } from "./study.js";
import { setUpStudyCharts } from "./study-charts.js";
import { setUpStudy } from "./study-view.js";
import { setUpTable } from "./table.js";
import { setUpThroughDay } from "./through-day.js";
import { setUpTriangle } from "./triangle.js";
import { setUpUnfinished } from "./unfinished.js";
import { violationsOf } from "./violations.js";
import { setUpWeights } from "./weights.js";
import { loadText } from "./words.js";
import { finish } from "./work.js";

if (!isDay) for (const part of document.querySelectorAll(".day-only")) part.remove();
if (!isCrowded) for (const part of document.querySelectorAll(".crowding-only")) part.remove();
if (!study) for (const part of document.querySelectorAll(".study-only")) part.remove();
setUpTip();
setUpSections();
setUpAnswer();
setUpWeights();
setUpTriangle();
setUpLimits();
setUpColourings();
setUpLegend();
setUpFront2d();
setUpFront3d();
setUpRobustSwitch();
setUpStudy();
setUpStudyCharts();
setUpFamilies();
setUpThroughDay();
setUpPeriodSwitch();
setUpEditor();
setUpStripMap();
setUpUnfinished();
setUpLoads();
setUpCrowding();
setUpGains();
setUpStations();
setUpCompare();
setUpTable();
setUpEasedBaseline();
setUpShare();
setUpGeoJson();
setUpBrief();
setUpSearch();
start(byId("page").clientWidth);
addEventListener("resize", () => setViewport(byId("page").clientWidth, state.viewport.brief));

// For the tests, which compare the page's own figures with Python's.
window.explorer = {
  state,
  planByKey,
  periods,
  ridersOf,
  peakOf,
  againstBaseline,
  byStation,
  crowdingOf,
  crossedLines,
  ridersWithoutDirectLine,
  kindOf,
  regionOf,
  leeway,
  loadText,
  notation,
  records,
  answerOf,
  readPlan,
  planText,
  operate,
  violationsOf,
  rebalance,
  finish,
};
