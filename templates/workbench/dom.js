// Small helpers for making elements. Text stays text; only `html` takes markup, from the server.

export const byId = (id) => document.getElementById(id);

export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (value === undefined) continue;
    if (name === "html") element.innerHTML = value;
    else if (name.includes("-") || name === "list" || name === "role") element.setAttribute(name, value);
    else element[name] = value;
  }
  fill(element, ...children);
  return element;
}

export function fill(element, ...children) {
  const wanted = children.flat(Infinity).filter(Boolean);
  if (children.length) element.replaceChildren(...wanted);
}

export const button = (label, onclick, properties = {}) =>
  make("button", { type: "button", onclick, ...properties }, label);

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export function problemText({ key, cause, fix }, withKey = true) {
  const said = withKey && key ? `${key}: ${cause}` : capitalised(cause);
  return [`${said.replace(/\.$/, "")}. `, fix && make("span", { className: "fix" }, `Fix: ${fix.replace(/`hxdoc search( FILE)?`/, "the Search button")}`)];
}

// Returns the dialog and its body. It is removed when it closes.
export function openDialog(title, className = "") {
  const body = make("div", { className: "body" });
  const dialog = make("dialog", { className, "aria-label": title },
    make("div", { className: "head" }, make("h2", {}, title), button("Close", () => dialog.close())), body);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return [dialog, body];
}

// Asks for one line of text until `accept` takes it without throwing.
export function ask({ title, label, value = "", action, hint, accept }) {
  const [dialog, body] = openDialog(title, "narrow");
  const input = make("input", { value, required: true, spellcheck: false });
  const error = make("p", { className: "error", role: "alert" });
  const onsubmit = async (event) => {
    event.preventDefault();
    try {
      await accept(input.value.trim());
      dialog.close();
    } catch (refusal) {
      fill(error, refusal.problems?.map((each) => problemText(each)) ?? refusal.message);
    }
  };
  fill(body, make("form", { onsubmit }, hint && make("p", {}, hint), make("label", {}, label, input), error,
    make("button", { className: "primary" }, action)));
  input.focus();
  input.select();
}

// Each `name` has at most one notice at the top of the page; with no content it goes.
export function notice(name, ...content) {
  const old = byId(`notice-${name}`);
  const made = make("div", { id: `notice-${name}`, className: "notice" }, content);
  if (old?.textContent === made.textContent) return;
  old?.remove();
  if (content.length) byId("notices").append(made);
}
