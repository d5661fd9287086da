// The windows over the page: a result's steps, a search, and the verification of a report.

import { call } from "./api.js";
import { ask, button, fill, make, openDialog, problemText } from "./dom.js";

const SEARCH_POLL = 250; // ms

const problemList = (problems) => make("ul", {}, problems.map((each) => make("li", { className: "fail" }, problemText(each))));

export async function showSteps(job, result) {
  const [, body] = openDialog("How this result was found");
  fill(body, "Working…");
  try {
    const steps = await call("steps", { ...job, result });
    const elements = new Map();
    const origin = (input) => steps.some((step) => step.name === input.name)
      ? make("button", { className: "origin", html: input.html, title: input.label, onclick: () => elements.get(input.name).focus() })
      : make("span", { className: "origin", html: input.html, title: `${input.label}: from the design` });
    for (const step of steps) {
      elements.set(step.name, make("article", { tabIndex: -1 },
        make("p", {}, make("b", {}, step.label), " ", make("span", { html: step.sentence ?? "An input of the design." }), step.number && make("span", { className: "count" }, `(${step.number})`)),
        make("div", { className: "maths", html: step.equation ?? step.html }),
        step.inputs?.length > 0 && make("p", { className: "hint" }, "With ", step.inputs.map(origin)),
        step.source && make("p", { className: "hint" }, step.source)));
    }
    fill(body, steps.length > 1 && make("p", { className: "hint" }, "The result comes first, and then each step that it rests on."), [...elements.values()]);
  } catch (refusal) {
    fill(body, problemList(refusal.problems));
  }
}

// `ranges` is the search's part of the form, and `job` gives the design once they are in it.
export function offerSearch(ranges, job, openAsNew) {
  const [dialog, body] = openDialog("Search for the best geometry");
  const start = button("Start the search", async () => runSearch(dialog, body, await job(), openAsNew), { className: "primary" });
  fill(body,
    make("p", {}, "hxdoc tries standard geometries for your streams and limits, and keeps the smallest that pass. ",
      make("b", {}, "It chooses the sizes below anew, whatever the form says."), " To keep one of yours, type it here; several go in brackets, as [\"2 m\", \"3 m\"]."),
    make("div", {}, ranges), start);
  start.focus();
  return dialog;
}

async function runSearch(dialog, body, job, openAsNew) {
  const bar = make("progress", { "aria-label": "Candidates rated" });
  const count = make("span", {}, "Starting…");
  fill(body, make("p", { className: "progress" }, bar, count, button("Cancel", () => dialog.close())));
  let search = { state: "running" };
  dialog.addEventListener("close", () => search.state === "running" && call("search/cancel").catch(() => {}));
  try {
    search = await call("search/start", job);
    while (search.state === "running" && dialog.open) {
      if (search.planned) Object.assign(bar, { max: search.planned, value: search.done });
      if (search.planned) count.textContent = `${search.done} of ${search.planned} candidates`;
      await new Promise((resolve) => setTimeout(resolve, SEARCH_POLL));
      search = await call("search/state");
    }
  } catch (refusal) {
    search = { state: "failed", problems: refusal.problems };
  }
  if (search.state === "failed") fill(body, problemList(search.problems));
  if (search.state === "cancelled") fill(body, "The search was cancelled.");
  if (search.state !== "done") return;
  const [head, ...rows] = search.rows;
  const keep = () => ask({
    title: "Open the best design", label: "File name", value: job.name.replace(/\.toml$/i, "-best"), action: "Create and open",
    accept: async (name) => { await openAsNew(name, search.winner); dialog.close(); },
  });
  fill(body,
    make("p", {}, search.winner ? `The best of ${search.tried} candidates:` : `None of the ${search.tried} candidates passes. The nearest miss:`),
    make("div", { className: "scrolls" }, make("table", {},
      make("thead", {}, make("tr", {}, head.map((cell) => make("th", { scope: "col" }, cell)))),
      make("tbody", {}, rows.map((row) => make("tr", {}, row.map((cell) => make("td", {}, cell))))))),
    make("ul", {}, search.reasons.map((each) => make("li", { className: "fail" }, each))),
    search.winner ? button("Open the first as a new design", keep, { className: "primary" }) : make("p", {}, "Ease a limit, or widen the ranges."));
}

const OUTCOMES = { pass: "Verified.", unknown: "Nothing failed, but something is left open.", fail: "NOT VERIFIED." };
const MARKS = { pass: "ok", unknown: "open", fail: "failed" };

export async function verifyReport(file) {
  const [, body] = openDialog(`Verify ${file.name}`);
  fill(body, make("p", { className: "progress" }, make("progress", { "aria-label": "Verifying" }), "Checking the signatures, the steps, the design and the pages…"));
  try {
    const { title, status, is_signed, findings } = await call("verify", file);
    fill(body, make("h3", { className: status }, OUTCOMES[status]), title && make("p", {}, title),
      make("ul", {}, findings.map((each) => make("li", { className: each.status },
        make("b", {}, `${each.question}, ${MARKS[each.status]}: `), each.answer,
        each.details.slice(0, 20).map((detail) => make("p", { className: "hint" }, detail))))),
      is_signed && make("p", { className: "hint" }, "To check who signed, run “hxdoc verify --trust” with their certificate."));
  } catch (refusal) {
    fill(body, problemList(refusal.problems));
  }
}
