// Building elements and calling the routes. Text only ever enters the page as text nodes.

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

export async function api(route, parameters = {}, method = "GET", body = undefined) {
  const headers = body ? { "Content-Type": "application/json" } : {};
  const response = await fetch(`api/${route}?${query(parameters)}`, {
    method, headers, body: JSON.stringify(body),
  }).catch(() => { throw new Error("The server does not answer. Is it still running?"); });
  const answer = await response.json().catch(() => ({ error: response.statusText }));
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

export const address = (view, parameters = {}) => `#${view}?${query(parameters)}`;
export const link = (view, parameters, ...parts) => h("a", { href: address(view, parameters) }, parts);
export const count = (number) => number.toLocaleString("en");
export const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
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
export function liveView(view, form, results, start = {}) {
  const output = h(".results", { ariaLive: "polite" });
  const fill = filler(output);
  let timer;
  const update = (more = {}) => {
    clearTimeout(timer);
    if (!form.isConnected && more !== start) return;
    const parameters = { ...values(form), ...more };
    history.replaceState(null, "", address(view, parameters));
    fill(() => results(parameters, update));
  };
  form.onsubmit = (event) => { event.preventDefault(); update(); };
  form.oninput = () => { clearTimeout(timer); timer = setTimeout(update, 200); };
  form.onchange = ({ target }) => { if (target.matches("select")) update(); };
  update(start);
  return [form, output];
}
