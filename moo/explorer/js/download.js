// Saving a file that the page has made.

import { html } from "./dom.js";

export function download(name, parts, type) {
  const href = URL.createObjectURL(new Blob(parts, { type }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
