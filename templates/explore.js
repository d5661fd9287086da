// Following numbers to their origins: links, tips, filters and the next warning.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("tool-data").textContent);
const nodes = new Map(data.nodes);
const steps = [...nodes].filter(([, node]) => node.number);
const say = (key, values = {}) => data.words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
const notify = (text) => { byId("notice").textContent = text; };
const isShown = (element) => element.getClientRects().length > 0;

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function visit(element) {
  if (!isShown(element)) showAll();
  if (!element.hasAttribute("tabindex")) element.tabIndex = -1;
  element.focus({ preventScroll: true });
  element.scrollIntoView({ block: "center" });
}

const linkAt = (event) => event.target.closest?.("[href^='#']");
const anchorOf = (link) => link.getAttribute("href").slice(1);

// Few browsers follow a link in MathML by themselves.
function follow(event) {
  const link = linkAt(event);
  const target = link && byId(anchorOf(link));
  if (!target || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  if (!isShown(target)) showAll();
  location.hash = target.id;
  if (nodes.has(target.id)) visit(target);
  else target.scrollIntoView();
}
document.addEventListener("click", follow);
document.addEventListener("keydown", (event) => event.key === "Enter" && follow(event));

function showTip(event) {
  const tip = byId("tip");
  const link = linkAt(event);
  const node = link && nodes.get(anchorOf(link));
  document.querySelector("[aria-describedby=tip]")?.removeAttribute("aria-describedby");
  tip.hidden = !node;
  if (!node) return;
  link.setAttribute("aria-describedby", "tip");
  // `amount` is markup that hxdoc escaped; the label and the name stay text.
  const amount = make("div", { innerHTML: node.amount });
  tip.replaceChildren(node.label, amount, make("code", {}, node.name));
  const box = link.getBoundingClientRect();
  const left = Math.min(box.left, document.documentElement.clientWidth - tip.offsetWidth - 8);
  tip.style.left = `${Math.max(8, left) + scrollX}px`;
  tip.style.top = `${box.top + scrollY - tip.offsetHeight - 8}px`;
}
document.addEventListener("mouseover", showTip);
document.addEventListener("focusin", showTip);

function clearFilter() {
  document.body.classList.remove("filtered");
  document.querySelectorAll(".kept").forEach((element) => element.classList.remove("kept"));
  byId("filter").hidden = true;
}

function showAll() {
  clearFilter();
  byId("search").value = byId("choose").value = "";
}

function showOnly(anchors, explanation) {
  clearFilter();
  for (const anchor of anchors) {
    const part = byId(anchor).closest("section > *");
    let heading = part;
    while (heading && !heading.matches("h1, h2")) heading = heading.previousElementSibling;
    const section = part.parentElement;
    for (const element of [byId(anchor), part, heading, section, section.firstElementChild]) {
      element?.classList.add("kept");
    }
  }
  document.body.classList.add("filtered");
  byId("filter").hidden = false;
  byId("filter").firstElementChild.textContent = explanation;
}

function showChain(anchor) {
  const chain = new Set([anchor]);
  for (const each of chain) nodes.get(each).inputs.forEach((input) => chain.add(input));
  const count = [...chain].filter((each) => nodes.get(each).number).length;
  showAll();
  showOnly(chain, say("chain_shown", { count, label: nodes.get(anchor).label }));
  byId("choose").value = anchor;
  visit(byId(anchor));
}

const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
const wording = new Map([...nodes].map(([anchor, node]) => {
  const amount = make("div", { innerHTML: node.amount }).textContent;
  return [anchor, folded(`${node.label} ${node.name} (${node.number ?? ""}) ${amount}`)];
}));

byId("search").addEventListener("input", ({ target }) => {
  const words = folded(target.value).split(/\s+/).filter(Boolean);
  byId("choose").value = "";
  if (!words.length) return clearFilter();
  const found = [...wording].filter(([, text]) => words.every((word) => text.includes(word)));
  showOnly(found.map(([anchor]) => anchor), say("found", { count: found.length }));
  scrollTo(0, 0);
});
byId("search").addEventListener("keydown", (event) => {
  const first = [...document.querySelectorAll(".kept[id]")].find(({ id }) => nodes.has(id));
  if (event.key === "Enter" && first) visit(first);
});

for (const [anchor, node] of steps) {
  const text = `(${node.number}) ${node.label}${node.variant ? `, ${node.variant}` : ""}`;
  byId("choose").append(make("option", { value: anchor }, text));
}
byId("choose").addEventListener("change", ({ target }) => {
  if (target.value) showChain(target.value);
  else showAll();
  target.focus({ preventScroll: true });
});
byId("show-all").addEventListener("click", () => {
  const chosen = byId("choose").value;
  showAll();
  if (chosen) visit(byId(chosen));
});

const warnings = [...document.querySelectorAll(".ranges.warn, .checks li:not(.note), .audit td.fail")];
let warningShown = -1;
function nextWarning() {
  if (!warnings.length) return notify(say("no_warnings"));
  warningShown = (warningShown + 1) % warnings.length;
  notify(say("warning_of", { number: warningShown + 1, all: warnings.length }));
  visit(warnings[warningShown]);
}
byId("next-warning").addEventListener("click", nextWarning);

byId("more").addEventListener("click", ({ target }) => {
  byId("drawer").hidden = !byId("drawer").hidden;
  target.setAttribute("aria-expanded", !byId("drawer").hidden);
});
byId("tools").hidden = false;
