// The bar that chooses, adds and removes variants.

import { ask, button, byId, fill } from "./dom.js";
import { variantsOf } from "./values.js";

const FIRST = "base";

export function showVariants(design, current, choose) {
  const names = variantsOf(design.values);
  const choice = (name, label) => button(label, () => choose(name), { "aria-pressed": name === current, className: "pill" });
  const accept = async (name) => {
    if (names.includes(name) || (!names.length && name === FIRST)) throw new Error("This name is taken.");
    const added = names.length ? [name] : [FIRST, name];
    await design.change(added.map((each) => ({ action: "add", place: ["variants", each] })), { reshapes: true });
    choose(name);
  };
  const hint = "A variant changes some inputs, and is calculated beside the others. To run the same unit at other conditions, fill in its “Off design” under “More”."
    + (names.length ? "" : ` The design as it stands becomes the variant “${FIRST}”.`);
  const remove = async () => {
    await design.change([{ action: "remove", place: ["variants", current] }], { reshapes: true });
    choose(null);
  };
  fill(byId("variants"),
    names.length > 0 && [choice(null, "All variants"), names.map((name) => choice(name, name))],
    button("Add a variant", () => ask({ title: "Add a variant", label: "Name", action: "Add", hint, accept }), { className: "quiet" }),
    current !== null && button("Remove", remove, { className: "quiet", "aria-label": `Remove the variant ${current}` }));
}
