// Looks into the values that the server has read from the text.

export const LEFT_OUT = "?";

export function at(values, place) {
  let node = values;
  for (const step of place) {
    node = typeof step === "number" ? node?.items?.[step] : node?.keys?.find(([name]) => name === step)?.[1];
  }
  return node;
}

export const namesAt = (values, place) => at(values, place)?.keys?.map(([name]) => name) ?? [];

export const variantsOf = (values) => namesAt(values, ["variants"]);

// A variant may have a kind of its own, or run the unit of another.
export function kindOf(values, variant) {
  const own = (name) => at(values, ["variants", name, "kind"]);
  const reference = at(values, ["variants", variant, "off_design", "of"])?.text;
  const kind = own(variant) ?? own(reference) ?? at(values, ["kind"]) ?? variantsOf(values).map(own).find(Boolean);
  return kind?.text.trim().toLowerCase().replace(/[\s_]+/g, "-");
}

// As errors and results name it, with a list's entries counted from 1.
export const dotted = (place) => place.map((step) => typeof step === "number" ? step + 1 : step).join(".");

export const placeOf = (key) => key.split(".").map((step) => /^\d+$/.test(step) ? step - 1 : step);
