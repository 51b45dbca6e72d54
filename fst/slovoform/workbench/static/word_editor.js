// The dialogs that add a word to the store, and change or delete one.
import { get, request } from "./api.js";
import { deleteAction, openDialog } from "./dialog.js";
import { element, emptyMessage, field, formValues, input } from "./dom.js";
import { featureTags, parseFeatures } from "./features.js";
import { formatCount, t } from "./language.js";
import { openView } from "./navigation.js";
import { ResultArea } from "./results.js";

/** How many forms a suggested class shows: enough for a noun's seven cases in two numbers. */
const MAX_SHOWN_FORMS = 14;

/** Builds the radio button for a suggested class, with a word of it and the new word's forms. */
function suggestionChoice({ class_id, like, ending, words, forms }, { checked }) {
  const radio = element("input", { type: "radio", name: "chosen", value: class_id, checked });
  const tags = featureTags(like.pos, parseFeatures(like.features));
  const modelWord = element("div", t("like "), element("b", like.lemma), " ", tags);
  const formList = element(".forms", forms.slice(0, MAX_SHOWN_FORMS).join(", "));
  if (forms.length > MAX_SHOWN_FORMS) formList.append("…");
  const evidence = t("class {0}, {1} in -{2}", class_id, formatCount(words, "word"), ending);
  const description = element("div", modelWord, formList, element("small", evidence));
  return element("label.choice", radio, description);
}

/** Fetches the likely classes of a lemma, and builds their choices with the likeliest selected. */
async function loadSuggestions(lemma) {
  if (!lemma.trim()) return emptyMessage(t("Type its dictionary form. Give a name its capital."));
  const { suggestions } = await get("suggestions", { lemma });
  if (suggestions.length === 0) return emptyMessage(t("No word ends like it. Give a class."));
  return suggestions.map((item, index) => suggestionChoice(item, { checked: index === 0 }));
}

/** Opens the dialog that adds a word. Once the word is stored, the page shows its paradigm. */
export function openAddWordDialog(initialLemma) {
  const lemmaBox = input("lemma", initialLemma, { required: true, oninput: updateSuggestions });
  const classBox = input("own", "", { pattern: "\\d*" });
  const suggestions = new ResultArea(element(".choices"));
  let suggestionsShown;

  /** Removes the classes of the previous lemma at once, and asks for those of the present one. */
  function updateSuggestions() {
    suggestions.container.replaceChildren();
    suggestionsShown = suggestions.show(() => loadSuggestions(lemmaBox.value));
  }

  /** Stores the word in the class that was typed, or else in the one that is selected. */
  async function addWord() {
    // The user may press Enter before the suggestions have come, so the form is read after them.
    await suggestionsShown;
    const classId = classBox.value || formValues(lemmaBox.form).chosen;
    if (!classId) throw new Error(t("Choose a paradigm, or give a class."));
    const body = { lemma: lemmaBox.value, class_id: Number(classId) };
    const added = await request("words", { method: "POST", body });
    openView("paradigm", { lemma: added.lemma });
  }

  updateSuggestions();
  const fields = element(
    ".filters",
    field(t("Lemma"), lemmaBox),
    field(t("Class, if none below fits"), classBox),
  );
  openDialog({
    title: t("Add a word"),
    content: [fields, suggestions.container],
    actions: [{ label: t("Add"), kind: "primary", run: addWord }],
  });
}

/** Builds the fields of a stored word. */
function wordFields(word) {
  const weightBox = input("weight", word.weight, {
    type: "number",
    step: "any",
    min: 0,
    placeholder: t("estimated"),
  });
  return element(
    ".filters",
    field(t("Lemma"), input("lemma", word.lemma, { required: true })),
    field(t("Class"), input("class_id", word.class_id, { required: true, pattern: "\\d+" })),
    field(t("Formed from"), input("base", word.base)),
    field(t("Weight"), weightBox),
    field(t("Stress class"), input("stress", word.stress)),
  );
}

/** Opens the dialog that changes or deletes a word, and calls `onChange` after either. */
export function openEditWordDialog(word, onChange) {
  const route = `words/${word.id}`;
  // The server refuses an edit if someone else has changed the word since this revision.
  const { revision } = word;

  /** Stores the fields. With no weight, the word's weight is estimated. */
  async function saveWord(values) {
    const weight = values.weight ? Number(values.weight) : null;
    const body = { ...values, revision, class_id: Number(values.class_id), weight };
    await request(route, { method: "PATCH", body });
    onChange();
  }

  /** Deletes the word from the store. */
  async function deleteWord() {
    await request(route, { method: "DELETE", parameters: { revision } });
    onChange();
  }

  openDialog({
    title: t("Edit {0}", word.lemma),
    content: wordFields(word),
    actions: [
      deleteAction(t("Delete {0}?", word.lemma), deleteWord),
      { label: t("Save"), kind: "primary", run: saveWord },
    ],
  });
}
