// Taking the choice elsewhere: its commands and its link.

import { baseline, data, notation } from "./data.js";
import { byId, fill, html, unbroken } from "./dom.js";
import { easedPeriods } from "./eased-baseline.js";
import { keptLink } from "./history.js";
import { capsOf, LIMITED } from "./picking.js";
import { picksRobustly, state, view } from "./state.js";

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
  fill("export-command", commandFor("export", ["--plan", lines[0] ?? "baseline"]));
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

export function setUpShare() {
  copyOnClick("copy-command", () => byId("command").textContent);
  copyOnClick("copy-export", () => byId("export-command").textContent);
  copyOnClick("copy-link", keptLink);
  view(["chosen", "picked", "weights", "limits", "robust", "holds"], drawCommand);
}
