// The design that is open. Its text is the truth; the form only sends changes to it.

import { call } from "./api.js";
import { notice } from "./dom.js";

const PAUSE = 90; // ms after a keystroke
const ONE_STEP = 1500; // ms within which typing at one place is undone as one
const MOST_UNDOS = 300;

export class Design extends EventTarget {
  // Events: "text" when the text has changed, "shape" when the form must be made again,
  // "refused" for a change that could not be made, and "state" for the buttons.
  constructor(folder, name, stored) {
    super();
    this.name = name;
    this.key = `draft:${folder}:${name}`;
    this.saved = stored;
    const draft = JSON.parse(localStorage.getItem(this.key));
    this.text = draft?.text ?? stored.text;
    this.version = draft ? draft.version : stored.version;
    this.waiting = draft?.waiting ?? [];
    this.values = null; // or else the text is no TOML, and `syntax` says why
    this.syntax = [];
    this.past = [];
    this.future = [];
    this.last = { place: null, time: 0 };
    this.sent = [];
    this.needsShape = true;
    this.syncing = Promise.resolve();
  }

  get isSaved() { return this.text === this.saved.text && !this.waiting.length && !this.sent.length; }

  get isReshaping() { return this.waiting.some((each) => each.reshapes); }

  tell(name, detail) { this.dispatchEvent(new CustomEvent(name, { detail })); }

  keep() {
    try {
      if (this.isSaved) localStorage.removeItem(this.key);
      else localStorage.setItem(this.key, JSON.stringify({ text: this.text, version: this.version, waiting: [...this.sent, ...this.waiting] }));
      notice("storage");
    } catch {
      notice("storage", "This browser cannot keep a copy of your changes, so save them before you leave.");
    }
    this.tell("state");
  }

  remember(place) {
    const now = Date.now();
    if (!place || place !== this.last.place || now - this.last.time > ONE_STEP) {
      this.past = [...this.past.slice(-MOST_UNDOS), this.text];
    }
    this.last = { place, time: now };
    this.future = [];
  }

  // A field's change replaces an earlier one at its place that has not been sent yet.
  change(changes, { reshapes = false } = {}) {
    const places = changes.map((each) => JSON.stringify(each.place));
    if (!reshapes) this.waiting = this.waiting.filter((each) => each.reshapes || !places.includes(JSON.stringify(each.place)));
    this.waiting.push(...changes.map((each) => ({ ...each, reshapes })));
    this.needsShape ||= reshapes;
    this.keep();
    return this.soon(reshapes ? 0 : PAUSE);
  }

  type(text) {
    this.remember("text");
    this.text = text;
    this.needsShape = true;
    this.keep();
    this.soon(PAUSE);
  }

  soon(delay) {
    clearTimeout(this.timer);
    if (!delay) return this.sync();
    this.timer = setTimeout(() => this.sync(), delay);
  }

  // Resolves once the text holds all that was typed, or the server has proved to be away.
  sync() {
    clearTimeout(this.timer);
    return this.syncing = this.syncing.then(() => this.send());
  }

  async send() {
    if (!this.waiting.length && this.read === this.text && !this.needsShape) return;
    const text = this.text;
    const changes = this.sent = this.waiting;
    this.waiting = [];
    try {
      const answer = await call("edit", { name: this.name, text, changes });
      this.sent = [];
      if (this.text !== text) { // typed over meanwhile
        this.waiting = [...changes, ...this.waiting];
        return this.send();
      }
      if (answer.text !== text) this.remember(changes.length === 1 && !changes[0].reshapes && JSON.stringify(changes[0].place));
      Object.assign(this, { text: answer.text, values: answer.values, syntax: [] });
    } catch (refusal) {
      this.sent = [];
      if (refusal.isOffline) {
        this.waiting = [...changes, ...this.waiting];
        return;
      }
      if (changes.length) {
        this.tell("refused", refusal.problems);
        this.needsShape = true;
        return this.send();
      }
      if (this.text !== text) return;
      Object.assign(this, { values: null, syntax: refusal.problems });
    }
    this.read = this.text;
    this.keep();
    if (this.needsShape && !this.waiting.length) {
      this.needsShape = false;
      this.tell("shape");
    }
    this.tell("text");
  }

  async step(from, to) {
    await this.sync();
    if (!this[from].length || this.waiting.length) return;
    this[to].push(this.text);
    this.put(this[from].pop());
  }

  undo() { return this.step("past", "future"); }

  redo() { return this.step("future", "past"); }

  put(text) {
    this.text = text;
    this.last.place = null;
    this.needsShape = true;
    this.keep();
    return this.sync();
  }

  // With `over`, in place of whatever version is on disk now.
  async save(over = this.version) {
    await this.sync();
    const text = this.text;
    this.isSaving = true;
    try {
      const { version } = await call("save", { name: this.name, text, version: over });
      Object.assign(this, { version, saved: { text, version } });
    } finally {
      this.isSaving = false;
    }
    this.keep();
  }

  // The text that it replaces can be had back by undoing.
  async loadFromDisk() {
    const stored = await call("read", { name: this.name });
    await this.sync();
    this.remember();
    Object.assign(this, { saved: stored, version: stored.version });
    await this.put(stored.text);
  }
}
