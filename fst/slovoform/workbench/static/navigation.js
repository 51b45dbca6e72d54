// Reads and writes the address of a view, such as "#paradigm?lemma=cat".
import { queryString } from "./api.js";
import { element } from "./dom.js";

/** Returns the address of a view with these parameters. */
export function viewAddress(view, parameters = {}) {
  return `#${view}?${queryString(parameters)}`;
}

/** Returns the name of the view that the browser's address asks for, and its parameters. */
export function readAddress() {
  const { view, query } = location.hash.match(/^#?(?<view>[^?]*)\??(?<query>.*)/).groups;
  const parameters = Object.fromEntries(new URLSearchParams(query));
  return { view, parameters };
}

/** Builds a link to a view. The parts are as for `element`. */
export function viewLink(view, parameters, ...parts) {
  return element("a", { href: viewAddress(view, parameters) }, parts);
}

/** Opens a view, or builds it anew if it is open with the same parameters. */
export function openView(view, parameters) {
  const previous = location.hash;
  location.hash = viewAddress(view, parameters);
  // The browser sends no event when the address stays the same.
  if (location.hash === previous) dispatchEvent(new Event("hashchange"));
}
