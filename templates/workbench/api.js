// Calls the server, with the token from the address that it printed.

import { notice } from "./dom.js";

export function takeToken() {
  if (location.hash.length < 2) return;
  localStorage.setItem("token", location.hash.slice(1));
  history.replaceState(null, "", location.pathname + location.search);
}

export class Refusal extends Error {
  constructor(status, { problems = [], superseded = false }) {
    super(problems[0]?.cause ?? "refused");
    Object.assign(this, { status, problems, superseded });
  }

  get isOffline() { return this.status === 0 || this.status === 401; }
}

export async function call(address, content = {}) {
  const isFile = content instanceof Blob;
  const wellFormed = (_, value) => typeof value === "string" ? value.toWellFormed() : value;
  let response;
  try {
    response = await fetch(`/api/${address}`, {
      method: "POST",
      headers: { "X-Hxdoc-Token": localStorage.getItem("token") ?? "" },
      body: isFile ? content : JSON.stringify(content, wellFormed),
    });
  } catch {
    throw offline(0, "The server has stopped. What you type is kept in this browser: run “hxdoc serve” in the same folder, and open the address that it prints.");
  }
  if (response.status === 401) throw offline(401, "Open the address that “hxdoc serve” printed last. What you have typed is kept in this browser.");
  notice("server");
  const isJson = response.headers.get("Content-Type")?.includes("json");
  if (response.ok) return isJson ? response.json() : response.blob();
  const plain = { problems: [{ cause: response.status === 413 ? "this is too large for the workbench" : response.statusText }] };
  throw new Refusal(response.status, isJson && response.status !== 413 ? await response.json() : plain);
}

function offline(status, words) {
  notice("server", words);
  return new Refusal(status, { problems: [{ cause: "the server cannot be reached" }] });
}
