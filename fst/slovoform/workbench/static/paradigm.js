import { api, button, empty, h, input, link, liveView } from "./dom.js";
import { addWord } from "./editors.js";
import { names, tags } from "./words.js";

const OPEN_TABLES = 8;
const label = (features) => names(features).join(", ");

function cell({ state, forms }) {
  if (state === "missing") return h("td.missing", { title: "This form does not exist" }, "—");
  return h(`td.${state}`, forms.map(({ text, notes, marked }) =>
    h(marked ? ".form.marked" : ".form", text, Object.keys(notes).length > 0 && h("small", label(notes)))));
}

function table({ title, fixed, columns, rows }) {
  const hasLabels = rows.some((row) => label(row.label));
  const heading = (features) => h("th", { scope: "col" }, label(features.Gender ? { Gender: features.Gender } : features));
  return h(".scroll", h("table.paradigm",
    h("caption", title || label(fixed)),
    columns.some(label) && h("thead", h("tr", hasLabels && h("td"), columns.map(heading))),
    h("tbody", rows.map((row) =>
      h("tr", hasLabels && h("th", { scope: "row" }, label(row.label)), row.cells.map(cell))))));
}

function wordCard(word, isOpen) {
  const rest = word.tables.slice(OPEN_TABLES);
  return h("details.card.word", { open: isOpen },
    h("summary", h("h2", word.lemma), tags(word.pos, word.features),
      word.base && h("small", "← ", link("paradigm", { lemma: word.base }, word.base)),
      h(`span.source.${word.source}`, word.source)),
    h(".tables", word.tables.slice(0, OPEN_TABLES).map(table)),
    rest.length > 0 && h("details.rest", h("summary", `${rest.length} more`), h(".tables", rest.map(table))),
    word.lacking.length > 0 && h("p.note", `Lacks: ${word.lacking.join(", ").toLowerCase()}.`));
}

export function paradigm(given, info) {
  const lemma = input("lemma", given.lemma, { placeholder: "A word", ariaLabel: "Word" });
  return liveView("paradigm", h("form.search", lemma), async ({ lemma }) => {
    if (!lemma.trim()) return empty("Type a word to see all its forms.");
    const { words } = await api("paradigm", { lemma });
    const isNew = info.store && !words.some(({ source }) => source === "lexicon" || source === "rule");
    return [
      isNew && h("p.note", "The lexicon lacks this word. ", button("Add it", () => addWord(lemma))),
      words.length ? words.map((word, rank) => wordCard(word, rank === 0)) : empty("It has no forms."),
      words.length > 0 && h("p.legend", h("span.variant", "several forms"), h("span.missing", "— no such form")),
    ];
  });
}
