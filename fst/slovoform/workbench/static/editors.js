// The dialogs that show and change words and classes.
import { api, button, empty, field, filler, go, h, input, link, problem, values } from "./dom.js";
import { counted, t } from "./language.js";
import { parse, tags } from "./words.js";

// Each action is a label, a kind of button, and a function of the form's values. Enter runs the last.
export function dialog(title, content, actions = []) {
  const message = h("div");
  const run = async (action) => {
    form.inert = true;
    try {
      if ((await action(values(form))) !== false) box.close();
    } catch (error) {
      message.replaceChildren(problem(error));
    }
    form.inert = false;
  };
  const buttons = actions.map(([text, kind, action]) =>
    kind === "primary" ? h("button.primary", text) : button(text, () => run(action), kind));
  const form = h("form", h("h2", title), h(".content", content), message,
    h(".actions", button(t("Close"), () => box.close()), buttons));
  form.onsubmit = (event) => { event.preventDefault(); if (actions.length) run(actions.at(-1)[2]); };
  const box = h("dialog", { onclose: () => box.remove() }, form);
  document.body.append(box);
  box.showModal();
}

const suggestion = ({ class_id, like, ending, words, forms }, rank) =>
  h("label.choice", h("input", { type: "radio", name: "chosen", value: class_id, checked: rank === 0 }),
    h("div", h("div", t("like "), h("b", like.lemma), " ", tags(like.pos, parse(like.features))),
      h(".forms", forms.slice(0, 14).join(", "), forms.length > 14 && "…"),
      h("small", t("class {0}, {1} in -{2}", class_id, counted(words, "word"), ending))));

export function addWord(start) {
  const choices = h(".choices");
  const fill = filler(choices);
  const offer = async () => {
    if (!lemma.value.trim()) return empty(t("Type its dictionary form. Give a name its capital."));
    const { suggestions } = await api("suggestions", { lemma: lemma.value });
    return suggestions.length ? suggestions.map(suggestion) : empty(t("No word ends like it. Give a class."));
  };
  // The classes of the previous word go at once, and saving waits for those of this one.
  let offered;
  const suggest = () => {
    choices.replaceChildren();
    offered = fill(offer);
  };
  const lemma = input("lemma", start, { required: true, oninput: suggest });
  suggest();
  dialog(t("Add a word"),
    [h(".filters", field(t("Lemma"), lemma), field(t("Class, if none below fits"), input("own", "", { pattern: "\\d*" }))), choices],
    [[t("Add"), "primary", async () => {
      await offered;
      const { chosen, own } = values(lemma.form);
      if (!own && !chosen) throw new Error(t("Choose a paradigm, or give a class."));
      go("paradigm", { lemma: (await api("words", {}, "POST", { lemma: lemma.value, class_id: Number(own || chosen) })).lemma });
    }]]);
}

export function editWord(word, done) {
  const { id, revision } = word;
  dialog(t("Edit {0}", word.lemma),
    h(".filters", field(t("Lemma"), input("lemma", word.lemma, { required: true })),
      field(t("Class"), input("class_id", word.class_id, { required: true, pattern: "\\d+" })),
      field(t("Formed from"), input("base", word.base)),
      field(t("Weight"), input("weight", word.weight, { type: "number", step: "any", min: 0, placeholder: t("estimated") })),
      field(t("Stress class"), input("stress", word.stress))),
    [[t("Delete"), "danger", () => confirm(t("Delete {0}?", word.lemma)) && api(`words/${id}`, { revision }, "DELETE").then(done)],
      [t("Save"), "primary", (own) => api(`words/${id}`, {}, "PATCH", {
        ...own, revision, class_id: Number(own.class_id), weight: own.weight ? Number(own.weight) : null,
      }).then(done)]]);
}

export async function editClass(id, info, done) {
  const kind = await api(`classes/${id}`).catch((error) => dialog(t("Class {0}", id), problem(error)));
  if (!kind) return;
  const { revision } = kind;
  const locked = { readOnly: !info.store };
  const formRow = ({ features, form }) => {
    const row = h(".inflection", input("", form, { ariaLabel: t("Form"), ...locked }),
      input("", features, { ariaLabel: t("Features"), ...locked }), info.store && button(t("Remove"), () => row.remove(), "quiet"));
    return row;
  };
  const rows = h("div", kind.forms.map(formRow));
  const whole = (own) => ({ ...own, forms: [...rows.children].map(({ children: [form, features] }) =>
    ({ form: form.value, features: features.value })) });
  dialog(t("Class {0}", id), [
    h("p.note", link("register", { class: id }, counted(kind.words, "word")),
      kind.schemes.length > 0 && t(", with the analytic {0}", kind.schemes.join(", ")), t(". A star stands for the stem.")),
    h(".filters", field(t("Lemma"), input("lemma", kind.lemma, locked)), field(t("Part of speech"), input("pos", kind.pos, locked)),
      field(t("Features of all forms"), input("features", kind.features, { size: 34, ...locked }))),
    rows, info.store && button(t("Add a form"), () => rows.append(formRow({ form: "*", features: "" })), "quiet"),
  ], !info.store ? [] : [
    [t("Delete"), "danger", () => confirm(t("Delete class {0}?", id)) && api(`classes/${id}`, { revision }, "DELETE").then(done)],
    [t("Save as new"), "", async (own) => { editClass((await api("classes", {}, "POST", whole(own))).id, info, done); }],
    [t("Save"), "primary", (own) => api(`classes/${id}`, {}, "PATCH", { ...whole(own), revision }).then(done)],
  ]);
}
