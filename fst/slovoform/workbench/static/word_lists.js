// The dialogs that import and export lists of words.
import { request, routeUrl } from "./api.js";
import { openDialog } from "./dialog.js";
import { element, field } from "./dom.js";
import { describeFeatures, featureName, parseFeatures } from "./features.js";
import { t } from "./language.js";
import { ResultArea } from "./results.js";

/** How many of the words that the store has already are named. They need no decision. */
const MAX_NAMED_PRESENT = 20;

/** Describes a class on offer, as in "like cat, noun, animate, class 1". */
function describeClass({ class_id, like }) {
  const parts = [];
  if (like) {
    parts.push(t("like {0}", like.lemma));
    parts.push(featureName("pos", like.pos));
    parts.push(describeFeatures(parseFeatures(like.features)));
  }
  parts.push(t("class {0}", class_id));
  return parts.filter(Boolean).join(", ");
}

/** A word of the file that can be stored, with a checkbox and a choice of its class. */
class Proposal {
  #word;
  #choices;
  #checkbox = element("input", { type: "checkbox", checked: true });
  #formList = element(".forms");
  #classList;

  /** Builds `line`, the element that shows this row of the preview. */
  constructor({ word, state, choices }) {
    this.#word = word;
    this.#choices = choices;
    const options = choices.map((choice) => element("option", describeClass(choice)));
    const properties = {
      onchange: () => this.#showForms(),
      ariaLabel: t("Class"),
      disabled: choices.length < 2,
    };
    this.#classList = element("select", properties, options);
    this.#showForms();

    const label = element("label", this.#checkbox, " ", element("b", word.lemma));
    this.line = element(
      ".proposal",
      element("div", label, element(`.source.${state}`, t(state))),
      element("div", this.#classList, this.#formList),
    );
  }

  /** Tells whether the user wants the word stored. */
  isTicked() {
    return this.#checkbox.checked;
  }

  /** Returns the word's fields, with the class that is selected. */
  wordToStore() {
    return { ...this.#word, class_id: this.#selectedClass().class_id };
  }

  /** Returns the choice of class that the list shows. */
  #selectedClass() {
    return this.#choices[this.#classList.selectedIndex];
  }

  /** Shows the forms that the word has in the selected class. */
  #showForms() {
    this.#formList.replaceChildren(this.#selectedClass().forms.join(", "));
  }
}

/** Builds the line for a row that cannot be stored, with the cause. */
function refusedLine({ line, word, problem }) {
  const cause = element("span.refused", `${t("row {0}", line)}: ${problem}`);
  return element(".proposal", element("b", word.lemma), cause);
}

/** Builds the note that names the words which the store has already, or returns null if none. */
function presentWordsNote(rows) {
  if (rows.length === 0) return null;
  const names = rows.slice(0, MAX_NAMED_PRESENT).map((row) => row.word.lemma);
  if (rows.length > MAX_NAMED_PRESENT) names.push(t("{0} more", rows.length - MAX_NAMED_PRESENT));
  return element("p.note", t("In the store already: {0}.", names.join(", ")));
}

/** Has the server read a file, and returns the preview's `content` and its `proposals`. */
async function loadPreview(file) {
  const { rows } = await request("import/preview", { method: "POST", body: file });
  const present = rows.filter((row) => row.state === "present");
  const others = rows.filter((row) => row.state !== "present");
  const refused = others.filter((row) => row.problem);
  const proposals = others.filter((row) => !row.problem).map((row) => new Proposal(row));
  // The faulty rows come before the good ones, where they cannot be overlooked.
  const content = [
    presentWordsNote(present),
    refused.map(refusedLine),
    proposals.map((proposal) => proposal.line),
  ];
  return { content, proposals };
}

/** Opens the dialog that imports a file. `onImported` takes a sentence on what was stored. */
export function openImportDialog(onImported) {
  const preview = new ResultArea(element(".proposals"));
  const filePicker = element("input", {
    type: "file",
    accept: ".txt,.csv,.tsv,.xlsx",
    onchange: previewFile,
  });
  let currentProposals = [];

  /** Drops the preview of the previous file, and shows that of the chosen one. */
  function previewFile() {
    // Each file has a list of its own, so a late answer for an earlier file cannot get stored.
    const proposalsOfFile = [];
    currentProposals = proposalsOfFile;
    preview.container.replaceChildren();
    preview.show(async () => {
      const [file] = filePicker.files;
      if (!file) return null;
      const { content, proposals } = await loadPreview(file);
      proposalsOfFile.push(...proposals);
      return content;
    });
  }

  /** Stores the words that are ticked. */
  async function importTicked() {
    const ticked = currentProposals.filter((proposal) => proposal.isTicked());
    if (ticked.length === 0) throw new Error(t("No word is ticked."));
    const words = ticked.map((proposal) => proposal.wordToStore());
    const { added, changed } = await request("import", { method: "POST", body: { words } });
    onImported(t("Added: {0}. Changed: {1}.", added, changed));
  }

  const explanation = t(
    "A list of words, or a table with the column lemma and perhaps like or class: " +
      "txt, csv, tsv or xlsx. You see each word before it is stored.",
  );
  openDialog({
    title: t("Import words"),
    content: [element("p.note", explanation), field(t("File"), filePicker), preview.container],
    actions: [{ label: t("Add the ticked words"), kind: "primary", run: importTicked }],
  });
}

/** Builds a link that downloads the words which pass these filters. */
function downloadLink(text, filters) {
  return element("a.choice", { href: routeUrl("export", filters), download: "words.tsv" }, text);
}

/** Opens the dialog that exports the edited words, or all that the register's filters show. */
export function openExportDialog(filters, info) {
  const explanation = t("A table that a spreadsheet opens, and that Import reads back.");
  const content = [element("p.note", explanation)];
  if (info.store) {
    content.push(downloadLink(t("The words that were added or edited"), { changed: true }));
  }
  content.push(downloadLink(t("All the words that the filters show"), filters));
  openDialog({ title: t("Export words"), content });
}
