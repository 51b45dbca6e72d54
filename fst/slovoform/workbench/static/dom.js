// Building elements and calling the routes. Text only ever enters the page as text nodes.
import { t } from "./language.js";

export function h(selector, ...parts) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag || "div");
  element.classList.add(...classes.filter(Boolean));
  for (const part of parts.flat(Infinity)) {
    if (part instanceof Node || typeof part === "string") element.append(part);
    else if (part && typeof part === "object") Object.assign(element, part);
  }
  return element;
}

const query = (parameters) =>
  new URLSearchParams(Object.entries(parameters).filter(([, value]) => value || value === 0));

export const route = (name, parameters) => `api/${name}?${query(parameters)}`;

// A body is a file, or else goes as JSON.
export async function api(name, parameters = {}, method = "GET", body = undefined) {
  const isFile = body instanceof Blob;
  const headers = body ? { "Content-Type": isFile ? "application/octet-stream" : "application/json" } : {};
  const response = await fetch(route(name, parameters), {
    method, headers, body: isFile ? body : JSON.stringify(body),
  }).catch(() => { throw new Error(t("The server does not answer. Is it still running?")); });
  const answer = await response.json().catch(() => ({ error: response.statusText }));
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

export const address = (view, parameters = {}) => `#${view}?${query(parameters)}`;
export const link = (view, parameters, ...parts) => h("a", { href: address(view, parameters) }, parts);
export const empty = (text) => h("p.empty", text);
export const button = (text, onclick, kind = "") => h(`button.${kind}`, { type: "button", onclick }, text);
export const field = (label, control) => h("label.field", h("span", label), control);

export const problem = ({ message }) =>
  h("p.problem", { role: "alert" }, message[0].toUpperCase() + message.slice(1));

export function go(view, parameters) {
  const before = location.hash;
  location.hash = address(view, parameters);
  if (location.hash === before) dispatchEvent(new Event("hashchange"));
}

export const input = (name, value, more = {}) =>
  h("input", { name, value: value ?? "", autocomplete: "off", autocapitalize: "off", spellcheck: false }, more);

export const select = (name, value, choices) =>
  h("select", { name }, choices.map(([own, text]) => h("option", { value: own, selected: own === (value ?? "") }, text)));

export const checkbox = (name, checked, label) =>
  h("label.check", h("input", { type: "checkbox", name, value: "true", checked: Boolean(checked) }), label);

async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // A page that is served over plain HTTP from another machine has no `clipboard`.
  const put = (event) => { event.clipboardData.setData("text/plain", text); event.preventDefault(); };
  document.addEventListener("copy", put, { once: true });
  if (!document.execCommand("copy")) throw new Error("refused");
}

export const copyButton = (label, text, kind) => button(label, async ({ currentTarget: own }) => {
  own.dataset.said = await copy(text).then(() => t("Copied"), () => t("Not copied"));
  setTimeout(() => delete own.dataset.said, 1200);
}, `copy.${kind}`);

export const values = (form) => Object.fromEntries(new FormData(form));

// Returns a function that fills `target`. An answer that a later one has overtaken is dropped.
export function filler(target) {
  let latest = 0;
  return async (make) => {
    const turn = ++latest;
    target.ariaBusy = "true";
    const content = await Promise.resolve().then(make).catch(problem);
    if (turn !== latest) return;
    target.replaceChildren(...[content].flat(Infinity).filter(Boolean));
    target.ariaBusy = "false";
  };
}

// A form whose results follow it as it is typed in, and whose fields are kept in the address.
// `hold` hears of the fields at once, so that a quick change of view loses nothing.
export function liveView(view, form, hold, results, start = {}) {
  const output = h(".results", { ariaLive: "polite" });
  const fill = filler(output);
  let timer;
  const update = (more = {}) => {
    clearTimeout(timer);
    if (!form.isConnected && more !== start) return;
    const parameters = { ...values(form), ...more };
    hold(parameters);
    history.replaceState(null, "", address(view, parameters));
    fill(() => results(parameters, update));
  };
  form.onsubmit = (event) => { event.preventDefault(); update(); };
  form.oninput = () => { hold(values(form)); clearTimeout(timer); timer = setTimeout(update, 200); };
  form.onchange = ({ target }) => { if (target.matches("select, [type=checkbox]")) update(); };
  update(start);
  return [form, output];
}
