// The view Paradigm: all the forms of a word, in the tables that the server lays out.
import { get } from "./api.js";
import { button, element, emptyMessage, input } from "./dom.js";
import { describeFeatures, featureHeading, featureTags } from "./features.js";
import { t } from "./language.js";
import { viewLink } from "./navigation.js";
import { liveView } from "./results.js";
import { isCurrentWord, rememberWord, selectWord } from "./subject.js";
import { openAddWordDialog } from "./word_editor.js";

/** A word's further tables are folded away, so that its main forms stay in sight. */
const MAX_UNFOLDED_TABLES = 8;
/** A word from any other source is not in the lexicon, so the page offers to add it. */
const LEXICON_SOURCES = ["lexicon", "rule"];

/** Builds the line for one form, with the features that set it apart from others in its cell. */
function formLine({ text, notes, marked }) {
  const line = element(marked ? ".form.marked" : ".form", text);
  if (Object.keys(notes).length > 0) line.append(element("small", describeFeatures(notes)));
  return line;
}

/** Builds a cell with its forms, or with a dash if the word lacks them. */
function formsCell({ state, forms }) {
  if (state === "missing") {
    return element("td.missing", { title: t("This form does not exist") }, "—");
  }
  return element(`td.${state}`, forms.map(formLine));
}

/** Builds the heading of a column. A gender alone is enough to name one. */
function columnHeading(features) {
  const shown = features.Gender ? { Gender: features.Gender } : features;
  return element("th", { scope: "col" }, featureHeading(shown));
}

/** Builds one table. Its rows, or its columns, have headings only if some heading has a text. */
function paradigmTable({ title, fixed, columns, rows }) {
  const hasRowHeadings = rows.some((row) => describeFeatures(row.label) !== "");
  const hasColumnHeadings = columns.some((features) => describeFeatures(features) !== "");
  const caption = t(title) || describeFeatures(fixed);
  const table = element("table.paradigm", element("caption", caption));

  if (hasColumnHeadings) {
    const headingRow = element("tr", columns.map(columnHeading));
    if (hasRowHeadings) headingRow.prepend(element("td"));
    table.append(element("thead", headingRow));
  }

  const body = element("tbody");
  for (const { label, cells } of rows) {
    const row = element("tr", cells.map(formsCell));
    if (hasRowHeadings) row.prepend(element("th", { scope: "row" }, featureHeading(label)));
    body.append(row);
  }
  table.append(body);
  return element(".scroll", table);
}

/** Builds the top line of a word's card: its lemma, features, base word and source. */
function wordSummary(word) {
  const tags = featureTags(word.pos, word.features);
  const summary = element("summary", element("h2", word.lemma), tags);
  if (word.base) {
    const baseLink = viewLink("paradigm", { lemma: word.base }, word.base);
    summary.append(element("small", "← ", baseLink));
  }
  summary.append(element(`span.source.${word.source}`, t(word.source)));
  return summary;
}

/** Builds the card of a word, with its tables and a note on the tables that it lacks. */
function wordCard(word, { open }) {
  const tables = word.tables.map(paradigmTable);
  const unfolded = tables.slice(0, MAX_UNFOLDED_TABLES);
  const folded = tables.slice(MAX_UNFOLDED_TABLES);
  const card = element("details.card.word", { open }, wordSummary(word));
  card.append(element(".tables", unfolded));
  if (folded.length > 0) {
    const summary = element("summary", t("{0} more", folded.length));
    card.append(element("details.rest", summary, element(".tables", folded)));
  }
  if (word.lacking.length > 0) {
    const titles = word.lacking.map((title) => t(title)).join(", ");
    card.append(element("p.note", t("Lacks: {0}.", titles.toLowerCase())));
  }
  return card;
}

/** Builds the note that offers to add a word to the lexicon. */
function offerToAdd(lemma) {
  const addButton = button(t("Add it"), () => openAddWordDialog(lemma));
  return element("p.note", t("The lexicon lacks this word. "), addButton);
}

/** Builds the legend that explains the marked cells. */
function cellLegend() {
  const variant = element("span.variant", t("several forms"));
  const missing = element("span.missing", t("— no such form"));
  return element("p.legend", variant, missing);
}

/** Fetches the words with this lemma or form, with stress where the grammar can give it. */
async function fetchParadigms(lemma, info) {
  try {
    return await get("paradigm", { lemma, stress: info.has_stress });
  } catch {
    // A damaged stress file need not hide the forms.
    return get("paradigm", { lemma });
  }
}

/** Builds the view's results: a card for each homonym, of which only the first is open. */
async function loadParadigms(lemma, info) {
  if (!lemma.trim()) return emptyMessage(t("Type a word to see all its forms."));
  const { words } = await fetchParadigms(lemma, info);
  const isInLexicon = words.some((word) => LEXICON_SOURCES.includes(word.source));
  const offer = info.store && !isInLexicon ? offerToAdd(lemma) : null;
  if (words.length === 0) return [offer, emptyMessage(t("It has no forms."))];

  if (isCurrentWord(lemma)) selectWord(lemma, words[0].lemma);
  const cards = words.map((word, index) => wordCard(word, { open: index === 0 }));
  return [offer, cards, cellLegend()];
}

/** Builds the view Paradigm. */
export function paradigmView(parameters, info) {
  const lemmaBox = input("lemma", parameters.lemma, {
    placeholder: t("A word"),
    ariaLabel: t("Word"),
  });
  return liveView({
    name: "paradigm",
    form: element("form.search", lemmaBox),
    onInput: ({ lemma }) => rememberWord(lemma),
    loadResults: ({ lemma }) => loadParadigms(lemma, info),
  });
}
