// The panel beside the form: verdict, problems, findings, results and pictures.

import { button, byId, fill, make, problemText } from "./dom.js";

const WORDS = { pass: "passes", warn: "warns", fail: "fails" };
const LEADS = { fail: "Fails", warn: "Warning", note: "Note" };
let showsAll = false;

function showVerdict(status, words) {
  byId("verdict").dataset.status = status;
  byId("verdict").textContent = words;
}

function showStale(isStale) {
  byId("side").classList.toggle("stale", isStale);
  byId("findings").inert = byId("results").inert = isStale;
}

export function showBusy(isBusy) {
  byId("side").setAttribute("aria-busy", isBusy);
}

export function clearResults() {
  showVerdict("", "Calculating…");
  for (const id of ["problems", "findings", "drawing", "results", "plot"]) byId(id).replaceChildren();
}

// The last results stay, dimmed, so that the page does not jump while a value is half typed.
export function showProblems(problems, goTo) {
  showVerdict("problem", problems.length === 1 ? "One thing to mend" : `${problems.length} things to mend`);
  showStale(true);
  fill(byId("problems"), make("ul", {}, problems.map((each) => make("li", { className: "fail" },
    problemText(each), (each.key || /:\d+$/.test(each.place)) && button("Show", () => goTo(each), { className: "quiet" })))),
    byId("results").hasChildNodes() && make("p", { className: "hint" }, "The results below are those of the last design that could be calculated."));
}

// `actions` has openSteps(variant, name) and apply(changes).
export function showResults(results, variant, actions) {
  const { variants } = results;
  const shown = variants.find((each) => each.name === (variant ?? results.leading)) ?? variants[0];
  const isOne = variants.length === 1;
  showVerdict(results.verdict, results.headline);
  showStale(false);
  document.querySelector('[data-download="zip"]').hidden = !results.has_drawings;
  byId("problems").replaceChildren();
  const again = () => showResults(results, variant, actions);
  const toggle = () => { showsAll = !showsAll; again(); byId("all-results").focus(); };
  fill(byId("findings"),
    results.recommendation && make("p", { html: results.recommendation }),
    shown.outcome && make("p", {}, !isOne && make("b", {}, `${shown.name}: `), make("span", { html: shown.outcome })),
    make("ul", {}, variants.filter((each) => variant === null || each === shown).map((each) => findings(each, isOne, actions))));
  fill(byId("results"),
    table(showsAll ? results.compared : results.main, variants, actions),
    make("p", { className: "hint" }, "A number opens the steps behind it. ",
      button(showsAll ? "Main results only" : "More results", toggle, { id: "all-results", className: "quiet" })),
    shown.unchecked.length > 0 && make("details", { className: "hint" },
      make("summary", {}, `Checks that lack their input: ${shown.unchecked.length}`),
      make("ul", {}, shown.unchecked.map((html) => make("li", { html })))));
}

function findings(variant, isOne, { apply }) {
  const last = new Map(variant.findings.map((each) => [each.remedy?.html, each]));
  return variant.findings.map((each) => make("li", { className: each.status },
    make("b", {}, `${LEADS[each.status]}${isOne ? "" : ` (${variant.name})`}: `), make("span", { html: each.html }),
    each.remedy && last.get(each.remedy.html) === each && make("p", { className: "remedy" }, make("span", { html: each.remedy.html }), " ",
      Object.keys(each.remedy.changes).length > 0 && button("Apply", () => apply(each.remedy.changes, variant.name)))));
}

function table(rows, variants, { openSteps }) {
  const cell = (row) => (value, n) => make("td", { className: "number" }, value
    ? make("button", { className: "value", html: value.html, title: `Steps behind: ${row.label}`, "data-result": value.name, onclick: () => openSteps(variants[n].name, value.name) })
    : "–");
  return make("div", { className: "scrolls" }, make("table", {},
    variants.length > 1 && make("thead", {}, make("tr", {}, make("td"),
      variants.map((each) => make("th", { className: "number", scope: "col" }, each.name, make("small", { className: each.verdict }, WORDS[each.verdict]))), make("td"))),
    make("tbody", {}, rows.map((row) => make("tr", {},
      make("th", { scope: "row" }, row.label), row.cells.map(cell(row)), make("td", { className: "unit" }, row.unit))))));
}

export function showPictures(pictures) {
  for (const id of ["drawing", "plot"]) {
    byId(id).replaceChildren();
    if (!pictures[id]) continue;
    const caption = make("figcaption", { html: pictures[id].html });
    const src = `data:image/svg+xml,${encodeURIComponent(pictures[id].svg)}`;
    fill(byId(id), make("figure", {}, make("img", { src, alt: caption.textContent }), id === "plot" && caption));
  }
}
