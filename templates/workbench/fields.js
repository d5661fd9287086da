// One input of the form, with what it shows when it is empty and when it is wrong.

import { capitalised, fill, make, problemText } from "./dom.js";
import { LEFT_OUT, dotted } from "./values.js";

let count = 0;

export class Field {
  // `layer` says where a place is written and what it holds there; see form.js.
  constructor(node, place, name, layer) {
    Object.assign(this, { node, place, layer, key: dotted(place) });
    const id = this.id = `field-${++count}`;
    const own = layer.own(place)?.text ?? "";
    const typed = own === LEFT_OUT && !layer.writesVariant(place) && !place.at(-1).endsWith?.("_quality") ? "" : own;
    const shared = { id, "aria-label": name, "aria-describedby": `${id}-error ${id}-help`, "data-key": this.key };
    if (node.choices) {
      const choices = typed && !node.choices.includes(typed) ? [...node.choices, typed] : node.choices;
      this.input = make("select", shared, make("option", { value: "" }), choices.map((each) => make("option", { value: each }, each)));
    } else if (node.long || node.rows || typed.includes("\n")) {
      this.input = make("textarea", { ...shared, rows: Math.max(node.long ? 2 : 1, typed.split("\n").length), spellcheck: Boolean(node.long) });
    } else {
      const list = node.suggestions?.length ? `${id}-list` : undefined;
      this.input = make("input", { ...shared, list, spellcheck: false, autocomplete: "off", autocapitalize: "off" });
    }
    this.input.value = typed;
    this.input.addEventListener("input", () => this.changed());
    this.origin = make("span", { className: "origin" });
    this.error = make("p", { className: "error", id: `${id}-error` });
    this.element = make("div", { className: "field" },
      make("div", { className: "control" }, this.input, this.origin),
      this.error,
      make("p", { className: "help", id: `${id}-help` }, this.help()),
      this.input.hasAttribute("list") && make("datalist", { id: `${id}-list` }, node.suggestions.map((value) => make("option", { value }))));
    this.showFound([]);
  }

  help() {
    const { help = "", takes } = this.node;
    const unit = this.unit() ? ` Type it with its unit, such as ${this.unit()}.` : takes ? ` ${capitalised(takes)}.` : "";
    const rows = this.node.rows ? " A table takes a line for each entry, as “name = value”, or as cells parted by “;”." : "";
    return help + unit + rows + (this.layer.writesVariant(this.place) ? ` “${LEFT_OUT}” leaves it open in this variant.` : "");
  }

  unit() { return this.node.units?.[this.layer.units] ?? ""; }

  changed() {
    const typed = this.input.value;
    this.layer.write(this.place, typed.trim() ? { action: "set", typed, plain: Boolean(this.node.plain) } : { action: "clear" }, this.place.at(-1) === "kind");
    this.showFound(this.variants);
  }

  // `variants` are the results of those that the form stands for.
  showFound(variants) {
    this.variants = variants;
    const [origin, value] = this.whenEmpty();
    const isEmpty = !this.input.value;
    this.element.dataset.origin = isEmpty ? origin : "";
    this.origin.textContent = isEmpty ? origin : "";
    if (this.node.choices) this.input.options[0].textContent = value;
    else this.input.placeholder = value;
  }

  whenEmpty() {
    const inherited = this.layer.inherited(this.place)?.text;
    if (inherited && inherited !== LEFT_OUT) return ["shared", inherited];
    if (this.layer.isSetByVariants(this.place)) return ["by variant", ""];
    const found = this.variants.map((each) => Object.hasOwn(each.found, this.key) && each.found[this.key]).filter(Boolean);
    if (found.length) return [found[0][0], [...new Set(found.map(([, value]) => value))].join(" / ")];
    if (this.node.default) return ["default", this.node.default];
    return [this.node.required ? "required" : "", this.unit()];
  }

  showProblems(problems) {
    this.input.setAttribute("aria-invalid", problems.length > 0);
    this.error.replaceChildren();
    fill(this.error, problems.map((each) => [each.variants.length > 0 && `${each.variants.join(", ")}: `, problemText(each, false)]));
  }
}
