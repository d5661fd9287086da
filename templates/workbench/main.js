// Chooses between the first page and a design, and connects the buttons and the keys.

import { call, takeToken } from "./api.js";
import { Bench } from "./bench.js";
import { Design } from "./design.js";
import { verifyReport } from "./dialogs.js";
import { button, byId, notice, problemText } from "./dom.js";
import { showStart, withEnding } from "./start.js";

const WATCH = 2000; // ms
let bench = null;
let folder = "";

function showPage(isDesign) {
  for (const id of ["bench", "file", "tools"]) byId(id).hidden = !isDesign;
  byId("start").hidden = isDesign;
}

function complain(refusal) {
  if (!refusal.isOffline) notice("refused", refusal.problems.map((each) => problemText(each)), button("Dismiss", () => notice("refused")));
}

async function open(name, isNew = false) {
  const stored = await call("read", { name });
  bench?.close();
  history.replaceState(null, "", `?design=${encodeURIComponent(name)}`);
  showPage(true);
  bench = new Bench(new Design(folder, name, stored), isNew);
}

async function start({ resumes = false } = {}) {
  const listing = await call("start");
  folder = listing.folder;
  const first = resumes && (new URLSearchParams(location.search).get("design") ?? listing.first);
  if (listing.files.includes(first)) return open(first);
  bench?.close();
  bench = null;
  history.replaceState(null, "", "?design=");
  document.title = "hxdoc";
  showStart(listing, (name, isNew) => open(name, isNew).catch(complain));
  showPage(false);
}

async function openAsNew(typed, text) {
  await call("save", { name: withEnding(typed), text });
  await open(withEnding(typed));
}

const clicks = {
  "home": () => start().catch(complain),
  "save": () => bench.save(),
  "undo": () => bench.design.undo(),
  "redo": () => bench.design.redo(),
  "form-tab": () => bench.showTab("form"),
  "text-tab": () => bench.showTab("text"),
  "verdict": () => byId("side").scrollIntoView(),
  "verify": () => byId("report-file").click(),
  "search": () => bench.search(openAsNew),
};
for (const [id, answer] of Object.entries(clicks)) byId(id).addEventListener("click", answer);
for (const control of document.querySelectorAll("[data-download]")) control.addEventListener("click", () => bench.download(control));
byId("text").addEventListener("input", ({ target }) => bench.design.type(target.value));

byId("report-file").addEventListener("change", ({ target }) => {
  if (target.files.length) verifyReport(target.files[0]);
  target.value = "";
});
const holdsFiles = (event) => event.dataTransfer.types.includes("Files");
addEventListener("dragover", (event) => holdsFiles(event) && event.preventDefault());
addEventListener("drop", (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  verifyReport(event.dataTransfer.files[0]);
});

addEventListener("keydown", (event) => {
  if (!bench || !(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector("dialog")) return;
  const action = { s: "save", z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  clicks[action]();
});

// Pasting a new address into this tab changes only what follows "#".
addEventListener("hashchange", () => { takeToken(); location.reload(); });
setInterval(() => bench?.watch(), WATCH);
takeToken();
start({ resumes: true }).catch(complain);
