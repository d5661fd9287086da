// Ties one open design to the form, the text and the results.

import { call } from "./api.js";
import { offerSearch, showSteps } from "./dialogs.js";
import { button, byId, fill, make, notice, problemText } from "./dom.js";
import { Form, reveal } from "./form.js";
import { clearResults, showBusy, showPictures, showProblems, showResults } from "./results.js";
import { kindOf, placeOf, variantsOf } from "./values.js";
import { showVariants } from "./variants.js";

const forms = new Map();

async function formOf(kind) {
  if (!forms.has(kind)) forms.set(kind, await call(`form/${encodeURIComponent(kind)}`).catch(() => undefined));
  return forms.get(kind) ?? void forms.delete(kind);
}

export class Bench {
  // A design that `isNew` still has its example's title, which is selected to be typed over.
  constructor(design, isNew) {
    Object.assign(this, { design, isNew, variant: null, opened: new Set(), problems: [], results: null, round: 0, isOpen: true });
    const on = (name, answer) => design.addEventListener(name, (event) => this.isOpen && answer(event.detail));
    on("state", () => this.showState());
    on("shape", () => this.reshape());
    on("text", () => this.calculate());
    on("refused", (problems) => this.complain(problems));
    byId("file-name").textContent = design.name;
    byId("form").replaceChildren();
    document.title = `${design.name} – hxdoc`;
    clearResults();
    this.showTab("form");
    this.showState();
    design.sync();
  }

  close() {
    this.isOpen = false;
    this.round++;
    for (const name of ["disk", "refused"]) notice(name);
  }

  get job() { return { name: this.design.name, text: this.design.text, variant: this.variant }; }

  complain(problems) {
    notice("refused", problems.map((each) => problemText(each)), button("Dismiss", () => notice("refused")));
  }

  showState() {
    const { design } = this;
    byId("saved").textContent = design.isSaved ? "Saved" : "Not saved yet";
    byId("undo").disabled = !design.past.length;
    if (design.isReshaping) this.lock();
    byId("redo").disabled = !design.future.length;
    if (byId("text").value !== design.text) byId("text").value = design.text;
  }

  // Fields that are about to stand for something else must take no more typing.
  lock() {
    if (!byId("form").inert) this.focused = document.activeElement;
    byId("form").inert = true;
  }

  showTab(name) {
    for (const [tab, panel] of [["form", "form"], ["text", "text-panel"]]) {
      byId(`${tab}-tab`).setAttribute("aria-selected", tab === name);
      byId(panel).hidden = tab !== name;
    }
    return this.design.sync();
  }

  async reshape() {
    const { design } = this;
    if (design.values && !variantsOf(design.values).includes(this.variant)) this.variant = null;
    const kind = design.values && kindOf(design.values, this.variant);
    const nodes = kind && await formOf(kind);
    if (!this.isOpen) return;
    const focused = byId("form").inert && document.activeElement === document.body ? this.focused : document.activeElement;
    byId("form").inert = false;
    if (!nodes || !design.values) {
      this.form = null;
      byId("search").hidden = true;
      byId("variants").replaceChildren();
      fill(byId("form"), make("p", { className: "card" }, "The form needs a readable file that names its kind. ", button("Mend it under Text", () => this.showTab("text"))));
      return;
    }
    const [key, label] = [focused?.dataset.key, byId("editor").contains(focused) && focused.matches("button") && focused.textContent];
    this.form = new Form(design, this.variant, nodes, this.opened);
    fill(byId("form"), this.form.element);
    showVariants(design, this.variant, (name) => this.choose(name));
    byId("search").hidden = !nodes.some((node) => node.key === "search");
    this.form.showFound(this.results?.variants ?? []);
    this.form.showProblems(this.problems);
    const again = key ? this.form.fieldOf({ key })?.input : [...byId("editor").querySelectorAll("button")].find((each) => each.textContent === label);
    again?.focus({ preventScroll: true });
    const title = this.isNew && this.form.fieldOf({ key: "document.title" }).input;
    if (title) {
      title.focus();
      title.select();
    }
    this.isNew = false;
  }

  async choose(variant) {
    this.lock();
    await this.design.sync();
    this.variant = variant;
    await this.reshape();
    this.calculate();
  }

  // Only the newest round may show anything, however the answers overtake each other.
  async calculate() {
    const round = ++this.round;
    const job = this.job;
    const ask = async (address) => {
      const answer = await call(address, job);
      if (round !== this.round) throw new Error("overtaken");
      return answer;
    };
    showBusy(true);
    try {
      if (!this.design.values) return this.show(null, this.design.syntax);
      const results = await ask("results");
      if (this.downloadFailed) notice("refused");
      this.downloadFailed = false;
      this.show(results, []);
      showPictures(await ask("pictures"));
      if (results.verdict === "fail") this.show(await ask("remedies"), []);
    } catch (refusal) {
      if (round !== this.round) return;
      // Another tab has taken the calculation's place.
      if (refusal.superseded) setTimeout(() => round === this.round && this.calculate(), 500 + 1000 * Math.random());
      else if (!refusal.problems) throw refusal;
      else this.show(null, refusal.problems);
      this.missedServer = refusal.isOffline;
    }
  }

  show(results, problems) {
    Object.assign(this, { results, problems: problems.map((each) => ({ variants: [], ...each })) });
    showBusy(false);
    this.form?.showProblems(this.problems);
    this.form?.showFound(results?.variants ?? []);
    if (!results) return showProblems(problems, (problem) => this.goTo(problem));
    showResults(results, this.variant, {
      openSteps: (variant, name) => showSteps({ ...this.job, variant }, name),
      apply: (changes) => this.apply(changes),
    });
  }

  apply(changes) {
    const placed = (key) => {
      const variant = variantsOf(this.design.values).filter((name) => key.startsWith(`variants.${name}.`)).sort().at(-1);
      return variant ? ["variants", variant, ...placeOf(key.slice(`variants.${variant}.`.length))] : placeOf(key);
    };
    this.design.change(Object.entries(changes).map(([key, typed]) => ({ action: "set", place: placed(key), typed })), { reshapes: true });
  }

  async search(openAsNew) {
    await this.design.sync();
    const nodes = await formOf(kindOf(this.design.values, this.variant));
    const ranges = new Form(this.design, this.variant, nodes, new Set()).only(nodes.find((node) => node.key === "search"));
    const job = async () => {
      await this.design.sync();
      return this.job;
    };
    offerSearch(ranges, job, openAsNew).addEventListener("close", () => this.isOpen && this.choose(this.variant));
  }

  async goTo(problem) {
    const field = byId("text-panel").hidden && this.form?.fieldOf(problem);
    if (field) {
      reveal(field.element);
      return field.input.focus();
    }
    await this.showTab("text");
    const number = Number(/:(\d+)$/.exec(problem.place)?.[1] ?? 1);
    const lines = this.design.text.split("\n");
    const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
    byId("text").setSelectionRange(start, start + (lines[number - 1]?.length ?? 0));
    byId("text").focus();
  }

  async save(over) {
    try {
      await this.design.save(over);
      notice("disk");
    } catch (refusal) {
      if (refusal.status === 409) await this.watch();
      else if (!refusal.isOffline) this.complain(refusal.problems);
    }
  }

  // Called every few seconds. It also takes up the work again once a stopped server is back.
  async watch() {
    const { design } = this;
    const known = design.version;
    const answer = await call("version", { name: design.name }).catch(() => undefined);
    if (!answer || !this.isOpen || design.isSaving || known !== design.version) return;
    if (this.missedServer) this.calculate();
    this.missedServer = false;
    if (design.waiting.length || design.read !== design.text) design.sync();
    const { version } = answer;
    if (version === design.version) return notice("disk");
    const keepMine = button("Keep mine and save", () => this.save(version));
    if (version === null) return notice("disk", `${design.name} is no longer on disk.`, keepMine);
    const load = () => design.loadFromDisk().then(() => notice("disk"), (refusal) => this.complain(refusal.problems));
    if (design.isSaved) return load();
    notice("disk", `${design.name} was changed on disk while you had unsaved changes.`, button("Load the file", load), keepMine);
  }

  async download(control) {
    const [form, label] = [control.dataset.download, control.textContent];
    if (control.ariaBusy === "true") return;
    Object.assign(control, { ariaBusy: "true", textContent: "Preparing…" });
    try {
      await this.design.sync();
      const href = URL.createObjectURL(await call(`download/${form}`, this.job));
      make("a", { href, download: this.design.name.replace(/\.toml$/i, form === "zip" ? "-dxf.zip" : `.${form}`) }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
      notice("refused");
    } catch (refusal) {
      this.complain(refusal.problems);
      this.downloadFailed = true;
    } finally {
      Object.assign(control, { ariaBusy: "false", textContent: label });
    }
  }
}
