import { api, button, empty, h, input, link, liveView } from "./dom.js";
import { addWord } from "./editors.js";
import { t } from "./language.js";
import { holdWord, isHeld, pick } from "./subject.js";
import { labels, names, tags } from "./words.js";

const OPEN_TABLES = 8;
const label = (features) => names(features).join(", ");

function cell({ state, forms }) {
  if (state === "missing") return h("td.missing", { title: t("This form does not exist") }, "—");
  return h(`td.${state}`, forms.map(({ text, notes, marked }) =>
    h(marked ? ".form.marked" : ".form", text, Object.keys(notes).length > 0 && h("small", label(notes)))));
}

function table({ title, fixed, columns, rows }) {
  const hasLabels = rows.some((row) => label(row.label));
  const heading = (features) => h("th", { scope: "col" }, labels(features.Gender ? { Gender: features.Gender } : features));
  return h(".scroll", h("table.paradigm",
    h("caption", t(title) || label(fixed)),
    columns.some(label) && h("thead", h("tr", hasLabels && h("td"), columns.map(heading))),
    h("tbody", rows.map((row) =>
      h("tr", hasLabels && h("th", { scope: "row" }, labels(row.label)), row.cells.map(cell))))));
}

function wordCard(word, isOpen) {
  const rest = word.tables.slice(OPEN_TABLES);
  return h("details.card.word", { open: isOpen },
    h("summary", h("h2", word.lemma), tags(word.pos, word.features),
      word.base && h("small", "← ", link("paradigm", { lemma: word.base }, word.base)),
      h(`span.source.${word.source}`, t(word.source))),
    h(".tables", word.tables.slice(0, OPEN_TABLES).map(table)),
    rest.length > 0 && h("details.rest", h("summary", t("{0} more", rest.length)), h(".tables", rest.map(table))),
    word.lacking.length > 0 && h("p.note", t("Lacks: {0}.", word.lacking.map((title) => t(title)).join(", ").toLowerCase())));
}

export function paradigm(given, info) {
  const lemma = input("lemma", given.lemma, { placeholder: t("A word"), ariaLabel: t("Word") });
  return liveView("paradigm", h("form.search", lemma), ({ lemma }) => holdWord(lemma), async ({ lemma }) => {
    if (!lemma.trim()) return empty(t("Type a word to see all its forms."));
    const { words } = await api("paradigm", { lemma, stress: info.has_stress })
      .catch(() => api("paradigm", { lemma })); // Damaged stress need not hide the forms.
    if (words.length && isHeld(lemma)) pick(lemma, words[0].lemma);
    const isNew = info.store && !words.some(({ source }) => source === "lexicon" || source === "rule");
    return [
      isNew && h("p.note", t("The lexicon lacks this word. "), button(t("Add it"), () => addWord(lemma))),
      words.length ? words.map((word, rank) => wordCard(word, rank === 0)) : empty(t("It has no forms.")),
      words.length > 0 && h("p.legend", h("span.variant", t("several forms")), h("span.missing", t("— no such form"))),
    ];
  });
}
