// The first page: the folder's designs, and the examples to start from.

import { call } from "./api.js";
import { ask, button, byId, capitalised, fill, make } from "./dom.js";

export const withEnding = (name) => /\.toml$/i.test(name) ? name : `${name}.toml`;

export function showStart({ folder, files, examples }, open) {
  const begin = (example) => ask({
    title: "Name your design", label: "File name", value: example.name, action: "Create and open",
    hint: `A copy of the example is saved in ${folder}.`,
    accept: async (typed) => {
      await call("copy", { example: example.name, name: withEnding(typed) });
      await open(withEnding(typed), true);
    },
  });
  const card = (example) => button([make("b", {}, example.title), make("span", {}, example.summary)], () => begin(example), { className: "choice", "data-example": example.name });
  const kinds = Map.groupBy(examples, (each) => each.kind);
  fill(byId("start"),
    make("h1", {}, "Heat exchanger calculations that can be checked"),
    make("p", {}, "Start from the example nearest to your task, put in your own numbers, and download the report."),
    files.length > 0 && [make("h2", {}, "Your designs", make("small", {}, folder)),
      make("div", { className: "choices" }, files.map((name) => button(make("b", {}, name), () => open(name), { className: "choice" })))],
    make("h2", {}, "Start here"),
    make("div", { className: "choices" }, examples.filter((each) => each.is_first).map(card)),
    make("h2", {}, "All examples"),
    [...kinds].map(([kind, some]) => make("details", {}, make("summary", {}, `${capitalised(kind)} (${some.length})`),
      make("div", { className: "choices" }, some.map(card)))));
}
