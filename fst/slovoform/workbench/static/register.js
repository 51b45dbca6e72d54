// The view Register: the lexicon's words a page at a time, with filters and the ways to edit them.
import { get } from "./api.js";
import { classButton } from "./class_editor.js";
import { button, element, emptyMessage, field, formValues, input, select } from "./dom.js";
import { featureChoices, featureTags, parseFeatures } from "./features.js";
import { formatNumber, t } from "./language.js";
import { viewLink } from "./navigation.js";
import { liveView } from "./results.js";
import { rememberWord } from "./subject.js";
import { openAddWordDialog, openEditWordDialog } from "./word_editor.js";
import { openExportDialog, openImportDialog } from "./word_lists.js";

/** How many words a page lists: a screen or two. */
const PAGE_SIZE = 50;

/** Builds the line that tells which words the page shows, with the buttons that turn it. */
function pager({ total, offset, update }) {
  /** Builds a button that turns to the page which starts at the offset `to`. */
  function pageButton(label, { to, disabled }) {
    const control = button(label, () => update({ offset: to }));
    control.disabled = disabled;
    return control;
  }

  const lastOffset = Math.floor((total - 1) / PAGE_SIZE) * PAGE_SIZE;
  const isFirstPage = offset === 0;
  const isLastPage = offset >= lastOffset;
  const firstShown = formatNumber(offset + 1);
  const lastShown = formatNumber(Math.min(offset + PAGE_SIZE, total));
  return element(
    ".pager",
    element("span", t("{0} of {1}", `${firstShown}–${lastShown}`, formatNumber(total))),
    pageButton(t("First"), { to: 0, disabled: isFirstPage }),
    pageButton(t("Previous"), { to: Math.max(0, offset - PAGE_SIZE), disabled: isFirstPage }),
    pageButton(t("Next"), { to: offset + PAGE_SIZE, disabled: isLastPage }),
    pageButton(t("Last"), { to: lastOffset, disabled: isLastPage }),
  );
}

/** Builds the row of one word. `onChange` is called after the word or its class is edited. */
function wordRow(word, { info, onChange }) {
  const lemmaCell = element("td.lemma", viewLink("paradigm", { lemma: word.lemma }, word.lemma));
  if (word.homonyms > 0) lemmaCell.append(element("sup", { title: t("Has homonyms") }, "≡"));
  const row = element(
    "tr",
    lemmaCell,
    element("td", featureTags(word.pos, parseFeatures(word.features))),
    element("td.number", classButton(word.class_id, { info, onChange })),
  );
  if (info.store) {
    const editButton = button(t("Edit"), () => openEditWordDialog(word, onChange), "quiet");
    row.append(element("td.number", editButton));
  }
  return row;
}

/** Builds the table of a page's words. */
function wordTable(words, { isReverse, info, onChange }) {
  const headingRow = element(
    "tr",
    element("th.lemma", t("Word")),
    element("th", t("Grammatical class")),
    element("th.number", t("Class")),
  );
  if (info.store) headingRow.append(element("td"));
  const rows = words.map((word) => wordRow(word, { info, onChange }));
  const selector = isReverse ? "table.list.reverse" : "table.list";
  return element(selector, element("thead", headingRow), element("tbody", rows));
}

/** Fetches a page of the words that pass the filters, and builds the view's results. */
async function loadPage(parameters, { info, update }) {
  const offset = Number(parameters.offset) || 0;
  const { total, words } = await get("words", { ...parameters, limit: PAGE_SIZE });
  if (total === 0) return emptyMessage(t("No word fits."));
  if (words.length === 0) {
    // The offset lies past the last word, as it may after a deletion. Go back to the first page.
    update();
    return null;
  }
  const table = wordTable(words, {
    isReverse: Boolean(parameters.reverse),
    info,
    onChange: () => update({ offset }),
  });
  return [pager({ total, offset, update }), element(".card.scroll", table)];
}

/** Builds the search box and, if the store can be edited, the button that adds a word. */
function searchBar(parameters, info) {
  const searchBox = input("q", parameters.q, {
    placeholder: t("Begins with, or in reverse order ends in"),
    ariaLabel: t("Search"),
  });
  const bar = element(".search", searchBox);
  if (info.store) {
    bar.append(button(t("Add a word"), () => openAddWordDialog(searchBox.value), "primary"));
  }
  return bar;
}

/** Builds the fields that order and filter the words. */
function filterFields(parameters, info) {
  const all = { value: "", text: t("all") };
  const orders = [
    { value: "", text: t("forward") },
    { value: "true", text: t("reverse") },
  ];
  const partsOfSpeech = [all, ...featureChoices("pos", info.features.pos ?? [])];
  const allOnlyOrNone = [
    all,
    { value: "true", text: t("only") },
    { value: "false", text: t("none") },
  ];
  return [
    field(t("Order"), select("reverse", parameters.reverse, orders)),
    field(t("Part of speech"), select("pos", parameters.pos, partsOfSpeech)),
    field(t("Homonyms"), select("homonyms", parameters.homonyms, allOnlyOrNone)),
    field(t("Names"), select("proper", parameters.proper, allOnlyOrNone)),
    field(t("Class"), input("class", parameters.class, { inputMode: "numeric", size: 6 })),
  ];
}

/** Builds the view's form: the search, the filters, import and export, and a line for notices. */
function registerForm(parameters, info) {
  const notice = element("p.notice", { role: "status" });
  const tools = element(".tools");
  const filters = element(".filters", filterFields(parameters, info), tools);
  const form = element("form", searchBar(parameters, info), filters, notice);

  /** Shows what an import did, and loads the words again. */
  function reportImport(summary) {
    notice.replaceChildren(summary);
    form.requestSubmit();
  }

  if (info.store) tools.append(button(t("Import"), () => openImportDialog(reportImport)));
  tools.append(button(t("Export"), () => openExportDialog(formValues(form), info)));
  return form;
}

/** Builds the view Register. */
export function registerView(parameters, info) {
  return liveView({
    name: "register",
    form: registerForm(parameters, info),
    onInput: ({ q, reverse }) => {
      // In reverse order the search is an ending, not a word. An empty one keeps the current word.
      if (q && !reverse) rememberWord(q);
    },
    loadResults: (values, update) => loadPage(values, { info, update }),
    initialExtras: { offset: parameters.offset },
  });
}
