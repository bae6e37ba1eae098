// Taking the choice elsewhere: its command, its link and its printed brief.

import { baseline, data, isDay, notation } from "./data.js";
import { byId, fill, html, unbroken } from "./dom.js";
import { easedPeriods } from "./eased-baseline.js";
import { workOnHeadroom } from "./headroom.js";
import { keptLink } from "./history.js";
import { capsOf, LIMITED } from "./picking.js";
import { picksRobustly, settle, setViewport, state, view } from "./state.js";

const SHEET_PIXELS = 940; // The height of Letter paper within the margins, and some to spare.
const PRINT_WAIT_MS = 5000; // For a headroom that is still being worked out.

// A page in its run folder asks its own address, so that the folder can be moved.
function runFolder() {
  if (data.folder !== null) return data.folder;
  if (location.protocol !== "file:") return ".";
  const path = decodeURIComponent(new URL(".", location.href).pathname);
  return path.replace(/^\/(?=[A-Za-z]:)/, "").replace(/(?<=.)\/$/, "");
}

function quoted(word) {
  if (/^[\w./:-]+$/.test(word)) return word;
  // Double quotes work in every shell. Only single ones hold these characters, but cmd.exe has none.
  const needsSingle = /["$`\\!]/.test(word) && !navigator.platform.startsWith("Win");
  return needsSingle ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}

export function runCommand(name, words) {
  return `moo ${name} ${["--run", runFolder(), ...words].map(quoted).join(" ")}`;
}

export function commandFor(name, words) {
  const weights = state.weights.map((weight) => Number(weight.toPrecision(12))).join(",");
  return runCommand(name, ["--weights", weights, ...words]);
}

export function flagsFor(limits, names = capsOf(limits)) {
  const flag = (name) => [`--${LIMITED[name].key.replaceAll("_", "-")}`, String(limits[name])];
  return names.flatMap(flag);
}

function robustFlags() {
  if (!picksRobustly()) return [];
  const { folder } = data.study;
  const named = folder ? ["--study", (folder.inRun ? `${runFolder()}/` : "") + folder.path] : [];
  return ["--robust", "--holds", String(state.holds), ...named];
}

function drawCommand() {
  const { chosen, picked, limits } = state;
  if (!chosen) return;
  // Typed out, today's lines would be given the vehicles that they sum to, and not those stated.
  // And lines that break down would be given no figures.
  const lines =
    chosen === baseline && (baseline.today || easedPeriods.length) ? [] : [notation(chosen)];
  fill("command", commandFor("evaluate", lines));
  fill("brief-plan", lines.length ? html("code", {}, unbroken(lines[0])) : "the default");
  const beats = limits.beats ? ["--beats-baseline"] : [];
  fill("pick-command", commandFor("pick", [...flagsFor(limits), ...beats, ...robustFlags()]));
  byId("same-pick").hidden = chosen !== picked;
}

function copyOnClick(id, text) {
  const control = byId(id);
  const label = control.textContent;
  control.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text());
      control.textContent = "Copied";
    } catch {
      prompt("Copy this:", text());
    }
    setTimeout(() => fill(id, label), 1500);
  });
}

// The brief is a class and not a media query, so that charts can be measured and drawn for it.
function showBrief(brief) {
  byId("page").style.zoom = "";
  document.body.classList.toggle("brief", brief);
  setViewport(byId("page").clientWidth, brief);
  settle();
  if (brief) workOnHeadroom(PRINT_WAIT_MS);
  // Shrunk to two sheets, a day's tables could not be read, so it takes as many as it needs.
  if (!brief || isDay) return;
  // The second sheet begins at the loads, or at the plan if both sheets are then shrunk less.
  const page = byId("page").getBoundingClientRect();
  const [atLoads, atPlan] = ["loads", "plan"].map((id) => {
    const { top, height } = byId(id).getBoundingClientRect();
    return height ? Math.min(1, SHEET_PIXELS / Math.max(top - page.top, page.bottom - top)) : 1;
  });
  byId("page").dataset.secondSheet = atPlan > atLoads ? "plan" : "loads";
  byId("page").style.zoom = Math.max(atLoads, atPlan);
}

export function setUpShare() {
  copyOnClick("copy-command", () => byId("command").textContent);
  copyOnClick("copy-link", keptLink);
  byId("print").addEventListener("click", () => print());
  let printing = false;
  for (const moment of ["beforeprint", "afterprint"]) {
    addEventListener(moment, () => {
      printing = moment === "beforeprint";
      showBrief(printing);
    });
  }
  // For tools that only emulate print. In a real one, Chromium flips this query back and forth.
  matchMedia("print").addEventListener("change", ({ matches }) => printing || showBrief(matches));
  view(["chosen", "picked", "weights", "limits", "robust", "holds"], drawCommand);
}
