// The form, made from the server's description of a kind.

import { ask, button, make } from "./dom.js";
import { Field } from "./fields.js";
import { LEFT_OUT, at, dotted, namesAt, variantsOf } from "./values.js";

const STREAMS = ["hot", "cold"];

// The design as a whole, or one variant on top of it.
class Layer {
  constructor(design, variant, nodes) {
    Object.assign(this, { design, variant, common: nodes.filter((node) => node.common).map((node) => node.key) });
  }

  get units() { return at(this.design.values, ["document", "units"])?.text.toUpperCase() ?? "SI"; }

  // A variant's list would replace the whole of the design's, so entries are edited where the list stands.
  writesVariant(place) {
    if (this.variant === null || this.common.includes(place[0])) return false;
    const list = place.findIndex((step) => typeof step === "number");
    return list < 0 || Boolean(at(this.design.values, ["variants", this.variant, ...place.slice(0, list)])?.items);
  }

  full(place) { return this.writesVariant(place) ? ["variants", this.variant, ...place] : place; }

  own(place) { return at(this.design.values, this.full(place)); }

  inherited(place) {
    if (!this.writesVariant(place)) return undefined;
    const reference = at(this.design.values, ["variants", this.variant, "off_design", "of"])?.text;
    return at(this.design.values, ["variants", reference, ...place]) ?? at(this.design.values, place);
  }

  any(place) { return [this.own(place), this.inherited(place)].find((node) => node && node.text !== LEFT_OUT); }

  isSetByVariants(place) {
    const { values } = this.design;
    return this.variant === null && variantsOf(values).some((name) => at(values, ["variants", name, ...place]));
  }

  write(place, change, reshapes = false) { return this.design.change([{ ...change, place: this.full(place) }], { reshapes }); }
}

export class Form {
  // `opened` holds the names of the folds that are open, and outlives the form.
  constructor(design, variant, nodes, opened) {
    this.layer = new Layer(design, variant, nodes);
    this.opened = opened;
    this.fields = [];
    const parts = nodes.filter((node) => node.type !== "field");
    const isInUse = (node) => node.usual && (node.required || node.type === "table") && node.key !== "search" || this.isStated([node.key]);
    const general = { key: "general", label: "Kind and notation", children: nodes.filter((node) => node.type === "field") };
    this.element = make("div", {},
      make("p", { className: "hint" }, variant === null
        ? "Type each value with its unit, such as 80 C, 12 t/h or 3 barg. Empty a field to have hxdoc find or choose it."
        : `What you type here holds for “${variant}” alone. An empty field takes what all variants share.`),
      this.sections(parts.filter(isInUse)),
      this.fold("more", "More: " + parts.filter((node) => !isInUse(node)).map((node) => node.label.toLowerCase()).join(", "),
        this.sections(parts.filter((node) => !isInUse(node))), this.section(general.label, "", this.rows(general.children, [[]]))));
  }

  // All the fields of one table, for a window of their own.
  only(table) {
    return table.children.filter((node) => node.type === "field").map((node) => this.line(node.label, node, [[table.key, node.key]]));
  }

  isStated(place) { return Boolean(this.layer.any(place)) || this.layer.isSetByVariants(place); }

  sections(nodes) {
    const streams = STREAMS.map((key) => nodes.find((node) => node.key === key));
    return nodes.map((node) => {
      if (!streams.every(Boolean) || !streams.includes(node)) return this.section(node.label, node.help, this.content(node, [[node.key]]), `of-${node.key}`);
      if (node !== streams[0]) return null;
      const heads = make("div", { className: "row heads" }, make("span"), streams.map((each) => make("b", { className: each.key }, `${each.label} stream`)));
      return this.section("Streams", "", [heads, this.rows(node.children, STREAMS.map((key) => [key]))], "pair");
    });
  }

  section(title, help, content, className = "") {
    return make("section", { className: `card ${className}` }, make("h2", {}, title, help && make("small", {}, help)), content);
  }

  fold(name, title, ...content) {
    const ontoggle = ({ target }) => target.open ? this.opened.add(name) : this.opened.delete(name);
    return make("details", { open: this.opened.has(name), ontoggle }, make("summary", {}, title), content);
  }

  // `places` are those of one table, or of two that stand side by side.
  content(node, places) {
    if (node.type === "table") return this.rows(node.children, places);
    return places.map((place) => node.type === "list" ? this.list(node, place) : this.named(node, place));
  }

  rows(nodes, parents) {
    const isStated = (node) => parents.some((parent) => this.isStated([...parent, node.key]));
    const isFirst = (node) => node.usual && node.type === "field" || isStated(node) || !parents[0].length;
    const first = nodes.filter(isFirst).length ? nodes.filter(isFirst) : nodes;
    const others = nodes.filter((node) => !first.includes(node));
    const made = (some) => [...some.filter((node) => node.type === "field"), ...some.filter((node) => node.type !== "field")]
      .map((node) => this.row(node, parents.map((parent) => [...parent, node.key]), isStated(node)));
    return [made(first), others.length > 0 && this.fold(`more ${dotted(parents[0])}`, `${others.length} more`, made(others))];
  }

  row(node, places, isStated) {
    // A file's name or a list of rows may stand in place of a whole table.
    const standsAlone = node.type === "table" && places.some((place) => this.layer.any(place) && !this.layer.any(place).keys);
    if (node.type !== "field" && !standsAlone) {
      if (isStated) this.opened.add(dotted(places[0]));
      return this.fold(dotted(places[0]), node.label, make("p", { className: "hint" }, node.help), this.content(node, places));
    }
    return this.line(node.label, node, places);
  }

  line(label, node, places, ...after) {
    const fields = places.map((place) => new Field(node, place, [...place.slice(0, -1).map((step) => dotted([step])), label.toLowerCase()].join(" "), this.layer));
    this.fields.push(...fields);
    return make("div", { className: "row" }, make("label", { htmlFor: fields[0].id }, label), fields.map((each) => each.element), after);
  }

  entry(node, place, title) {
    // The second half of a double click would hit the entry that has moved up.
    const remove = this.layer.own(place) && button("Remove", (click) => click.detail < 2 && this.layer.write(place, { action: "remove" }, true), { className: "quiet", "aria-label": `Remove ${node.label.toLowerCase()} ${title}` });
    const keys = this.layer.any(place)?.keys;
    const isTable = node.children && keys && (!keys.length || keys.some(([name]) => node.children.some((child) => child.key === name)));
    if (!isTable) return this.line(title, node.entry ?? node.children[0], [place], remove);
    return make("div", { className: "entry" }, make("h3", {}, `${node.label} ${title}`, remove), this.rows(node.children, [place]));
  }

  list(node, place) {
    const count = this.layer.any([...place, 0]) ? at(this.layer.design.values, this.layer.full([...place, 0]).slice(0, -1)).items.length : 0;
    const add = () => this.layer.write([...place, count], node.children ? { action: "add" } : { action: "set", typed: "", plain: true }, true);
    return [Array.from({ length: count }, (_, n) => this.entry(node, [...place, n], `${n + 1}`)), button(`Add to ${node.label.toLowerCase()}`, add)];
  }

  named(node, place) {
    const { values } = this.layer.design;
    const names = [...new Set([...namesAt(values, place), ...namesAt(values, this.layer.full(place))])];
    const accept = (name) => {
      if (names.includes(name)) throw new Error("This name is taken.");
      const isTable = node.children && node.children[0].key !== "value";
      return this.layer.write([...place, name], isTable ? { action: "add" } : { action: "set", typed: "" }, true);
    };
    const add = () => ask({ title: `Add to ${node.label.toLowerCase()}`, label: "Name", action: "Add", accept });
    return [names.map((name) => this.entry(node, [...place, name], name)), button(`Add to ${node.label.toLowerCase()}`, add)];
  }

  showFound(variants) {
    const { variant } = this.layer;
    const shown = variants.filter((each) => variant === null || each.name === variant);
    for (const field of this.fields) field.showFound(shown);
  }

  fieldOf({ key }) {
    return this.fields.find((field) => field.key === key) ?? this.fields.find((field) => key?.startsWith(`${field.key}.`));
  }

  showProblems(problems) {
    const { variant } = this.layer;
    const ours = problems.filter((each) => variant === null || !each.variants?.length || each.variants.includes(variant));
    for (const field of this.fields) {
      const own = ours.filter((each) => this.fieldOf(each) === field);
      field.showProblems(own);
      // A fix may name another key of the same table.
      const isNamed = (each) => each.key?.startsWith(dotted([...field.place.slice(0, -1), ""])) && each.fix?.split(/[^\w]+/).includes(field.place.at(-1));
      if (own.length || (field.key.includes("_") && ours.some(isNamed))) reveal(field.element);
    }
  }
}

export function reveal(element) {
  for (let fold = element.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}
