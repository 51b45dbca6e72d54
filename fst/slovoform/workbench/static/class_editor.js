// The dialog that shows a paradigm class and, if the store can be edited, changes it.
import { get, request } from "./api.js";
import { deleteAction, openDialog } from "./dialog.js";
import { button, element, errorMessage, field, input } from "./dom.js";
import { formatCount, t } from "./language.js";
import { viewLink } from "./navigation.js";

/** A form that was just added is the bare stem, for which a star stands. */
const NEW_FORM = { form: "*", features: "" };

/** Builds the row for one form of a class. Its inputs have no names: `readForms` reads them. */
function formRow({ form, features }, { readOnly }) {
  const row = element(
    ".inflection",
    input("", form, { ariaLabel: t("Form"), readOnly }),
    input("", features, { ariaLabel: t("Features"), readOnly }),
  );
  if (!readOnly) row.append(button(t("Remove"), () => row.remove(), "quiet"));
  return row;
}

/** Reads the forms back from the element that holds their rows. */
function readForms(formList) {
  return [...formList.children].map((row) => {
    const [formBox, featuresBox] = row.querySelectorAll("input");
    return { form: formBox.value, features: featuresBox.value };
  });
}

/** Builds the note that links to the class's words, and names its analytic forms. */
function classNote(id, paradigmClass) {
  const wordCount = formatCount(paradigmClass.words, "word");
  const note = element("p.note", viewLink("register", { class: id }, wordCount));
  if (paradigmClass.schemes.length > 0) {
    note.append(t(", with the analytic {0}", paradigmClass.schemes.join(", ")));
  }
  note.append(t(". A star stands for the stem."));
  return note;
}

/** Builds the fields that hold for the whole class. */
function classFields({ lemma, pos, features }, { readOnly }) {
  return element(
    ".filters",
    field(t("Lemma"), input("lemma", lemma, { readOnly })),
    field(t("Part of speech"), input("pos", pos, { readOnly })),
    field(t("Features of all forms"), input("features", features, { size: 34, readOnly })),
  );
}

/** Returns the actions that delete a class, save it as a new one, and save it in place. */
function classActions({ id, revision, formList, info, onChange }) {
  const route = `classes/${id}`;

  /** Deletes the class. The server refuses if it has words. */
  async function deleteClass() {
    await request(route, { method: "DELETE", parameters: { revision } });
    onChange();
  }

  /** Stores what the dialog shows as another class, and opens that one. */
  async function saveAsNew(values) {
    const body = { ...values, forms: readForms(formList) };
    const added = await request("classes", { method: "POST", body });
    openClassDialog(added.id, { info, onChange });
  }

  /** Stores the changes, which then hold for every word of the class. */
  async function saveClass(values) {
    const body = { ...values, forms: readForms(formList), revision };
    await request(route, { method: "PATCH", body });
    onChange();
  }

  return [
    deleteAction(t("Delete class {0}?", id), deleteClass),
    { label: t("Save as new"), run: saveAsNew },
    { label: t("Save"), kind: "primary", run: saveClass },
  ];
}

/** Fetches a class and opens its dialog, or a dialog with the error if that fails. */
async function openClassDialog(id, { info, onChange }) {
  const title = t("Class {0}", id);
  let paradigmClass;
  try {
    paradigmClass = await get(`classes/${id}`);
  } catch (error) {
    openDialog({ title, content: errorMessage(error) });
    return;
  }

  const readOnly = !info.store;
  const rows = paradigmClass.forms.map((form) => formRow(form, { readOnly }));
  const formList = element("div", rows);
  const fields = classFields(paradigmClass, { readOnly });
  const content = [classNote(id, paradigmClass), fields, formList];
  if (readOnly) {
    openDialog({ title, content });
    return;
  }

  const addForm = () => formList.append(formRow(NEW_FORM, { readOnly }));
  content.push(button(t("Add a form"), addForm, "quiet"));
  const actions = classActions({ id, revision: paradigmClass.revision, formList, info, onChange });
  openDialog({ title, content, actions });
}

/** Builds a button with a class's number, which opens the class. `onChange` follows an edit. */
export function classButton(id, { info, onChange }) {
  return button(String(id), () => openClassDialog(id, { info, onChange }), "quiet");
}
