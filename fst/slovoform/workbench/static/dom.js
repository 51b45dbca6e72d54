// Builds elements and the page's common controls. Text only ever enters the page as text nodes.

/**
 * Builds an element from a selector, such as "td.number". With no tag, as in ".card", it is a div.
 *
 * A part that is a node or a string becomes a child, and a plain object sets properties. Arrays are
 * flattened, and null and undefined are skipped.
 *
 * @example element("a.choice", { href: "#register" }, "Register")
 */
export function element(selector, ...parts) {
  const [tag, ...classes] = selector.split(".");
  const built = document.createElement(tag || "div");
  built.classList.add(...classes.filter(Boolean));
  for (const part of parts.flat(Infinity)) {
    if (part instanceof Node || typeof part === "string") {
      built.append(part);
    } else if (part && typeof part === "object") {
      Object.assign(built, part);
    }
  }
  return built;
}

/** Builds the paragraph that stands in place of results when there are none. */
export function emptyMessage(text) {
  return element("p.empty", text);
}

/** Builds an alert that shows an error's message with a capital letter. */
export function errorMessage({ message }) {
  const sentence = message[0].toUpperCase() + message.slice(1);
  return element("p.problem", { role: "alert" }, sentence);
}

/** Builds a button that does not submit its form. `kind` lists its classes, separated by dots. */
export function button(text, onclick, kind = "") {
  return element(`button.${kind}`, { type: "button", onclick }, text);
}

/** Puts a label on a control. */
export function field(label, control) {
  return element("label.field", element("span", label), control);
}

/** Builds an input that the browser neither completes nor corrects, since words must stay exact. */
export function input(name, value, properties = {}) {
  const defaults = {
    name,
    value: value ?? "",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: false,
  };
  return element("input", defaults, properties);
}

/**
 * Builds a drop-down list. With no `selectedValue`, the choice whose value is "" is selected.
 *
 * @param {{value: string, text: string}[]} choices
 */
export function select(name, selectedValue, choices) {
  const options = choices.map(({ value, text }) => {
    const selected = value === (selectedValue ?? "");
    return element("option", { value, selected }, text);
  });
  return element("select", { name }, options);
}

/** Builds a labelled checkbox, whose value is "true" when it is ticked. */
export function checkbox(name, checked, label) {
  const box = element("input", {
    type: "checkbox",
    name,
    value: "true",
    checked: Boolean(checked),
  });
  return element("label.check", box, label);
}

/** Returns the values of a form's fields, by their names. */
export function formValues(form) {
  return Object.fromEntries(new FormData(form));
}
