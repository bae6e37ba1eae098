// A study's tables: plans side by side, each doubt alone, and the hardest scenarios that have names.

import { baseline } from "./data.js";
import { byId, fill, html } from "./dom.js";
import { answerOf, scoresOf } from "./robust.js";
import { state } from "./state.js";
import { HOLDS, hasFigures, recordOf, scenarios, study } from "./study.js";
import { KEEPS, scoresText, scoreText, shareOf, shareText, UNCHECKED } from "./study-words.js";
import { figure, signed } from "./words.js";

const MOST_NAMED = 4;
// The names are those of --vary, which a reader of the page may never have met.
const MEANINGS = {
  demand: "how many ride",
  stations: "where riders are",
  trip_length: "how far riders go",
  running: "time in motion",
  dwell: "time at stops",
};

// A cell is its content, or its content and a class.
function drawTable(id, headings, rows) {
  const cell = (tag, scope, content) => {
    const [text, look] = [content].flat();
    return html(tag, { scope, class: look }, text);
  };
  const head = headings.map((heading) => cell("th", "col", heading));
  const line = ([name, ...cells]) =>
    html("tr", {}, cell("th", "row", name), ...cells.map((each) => cell("td", null, each)));
  byId(id).hidden = !rows.length;
  fill(
    id,
    rows.length && [html("thead", {}, html("tr", {}, head)), html("tbody", {}, rows.map(line))],
  );
}

function drawSideBySide() {
  const { chosen, robustPick, usual, holds } = state;
  const other = chosen === robustPick ? usual : robustPick;
  const plans = [...new Set([chosen, other, baseline])].filter(recordOf);
  const answers = plans.map((plan) => answerOf(plan, state));
  const role = (plan) => (plan === robustPick ? " (robust)" : "");
  const share = (count) => shareText(shareOf(count));
  const row = (name, text) => [name, ...answers.map(text)];
  const compared = (name, text) =>
    row(name, (answer, at) => (plans[at] === baseline ? "" : text(answer)));
  const ofAll = [
    row("Holds in", (answer) => (study.capacityChecked ? share(answer.holds) : UNCHECKED)),
    row("Highest load", ({ highestLoad }) => (highestLoad ? figure(highestLoad) : "none")),
  ];
  const againstBaseline = [
    compared("Scores above the baseline in", (answer) => share(answer.scoresAboveBaseline)),
    compared("Beats it on all three in", (answer) => share(answer.beatsBaseline)),
    compared("Score as forecast", (answer) => scoreText(answer.score)),
    compared("Score, lowest to highest", scoresText),
    compared(`Assured score, in ${shareText(holds)}`, (answer) => scoreText(answer.assuredScore)),
    compared("Mean regret: score short of the best", (answer) => scoreText(answer.meanRegret)),
  ];
  drawTable(
    "study-figures",
    ["At your weights", ...plans.map((plan) => plan.label + role(plan))],
    recordOf(chosen) ? [...ofAll, ...(plans.length > 1 ? againstBaseline : [])] : [],
  );
}

function outcome(words, fails) {
  return [words, fails ? "words fails" : "words"];
}

// Failures first, and then the fullest or, with no limit, the worst.
function namedRows(record) {
  const scores = scoresOf(record, state.weights);
  const holds = (at) => record.verdicts[at] & HOLDS;
  const ease = (at) => {
    if (study.capacityChecked) return -record.loads[at] / scenarios[at].load_limit;
    return hasFigures(record, at) ? scores[at] : -Number.MAX_VALUE;
  };
  return scenarios
    .flatMap(({ source }, at) => (source === "sampled" ? [] : at))
    .sort((a, b) => holds(a) - holds(b) || ease(a) - ease(b))
    .map((at) => [
      scenarios[at].name,
      `${signed(100 * (scenarios[at].riders - 1), 1)}%`,
      hasFigures(record, at) ? figure(record.loads[at], 1) : "none",
      scoreText(scores[at]),
      outcome(holds(at) ? KEEPS : "fails", !holds(at)),
    ]);
}

// `answer` is the chosen plan's, if it was studied.
export function drawStudyTables(answer) {
  const subject = [state.chosen?.label, "words"];
  const named = answer ? namedRows(recordOf(state.chosen)) : [];
  drawSideBySide();
  drawTable(
    "study-doubts",
    ["Each doubt alone", "Range", "Score", subject],
    (answer?.doubts ?? []).map((doubt) => [
      html("span", {}, doubt.name, html("small", {}, MEANINGS[doubt.name])),
      doubt.range,
      scoresText(doubt),
      outcome(doubt.finding, doubt.fails),
    ]),
  );
  const title = named.length > MOST_NAMED ? "Hardest scenarios" : "Scenario";
  const headings = [title, "Riders", "Peak load", "Score", subject];
  drawTable("study-named", headings, named.slice(0, MOST_NAMED));
}
