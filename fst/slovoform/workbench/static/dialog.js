// Opens a modal dialog that holds a form.
import { button, element, errorMessage, formValues } from "./dom.js";
import { t } from "./language.js";

/** What an action returns to leave its dialog open. */
const KEEP_OPEN = Symbol("keep the dialog open");

/**
 * @typedef {object} Action
 * @property {string} label The text of its button.
 * @property {string} [kind] The class of its button. The "primary" action submits the form, so the
 *   browser checks the fields first, and Enter runs it too.
 * @property {Function} run Takes the form's values. The dialog closes when it is done, unless it
 *   throws or returns KEEP_OPEN.
 */

/** Returns the action "Delete", which asks `question` and calls `remove` if the user agrees. */
export function deleteAction(question, remove) {
  return {
    label: t("Delete"),
    kind: "danger",
    run: () => (confirm(question) ? remove() : KEEP_OPEN),
  };
}

/**
 * Opens a dialog with a button that closes it, and a button for each action.
 *
 * @param {{title: string, content: *, actions?: Action[]}} options
 */
export function openDialog({ title, content, actions = [] }) {
  const errorArea = element("div");
  const closeButton = button(t("Close"), () => dialog.close());
  const form = element(
    "form",
    { onsubmit: submit },
    element("h2", title),
    element(".content", content),
    errorArea,
    element(".actions", closeButton, actions.map(actionButton)),
  );
  const dialog = element("dialog", { onclose: () => dialog.remove() }, form);
  document.body.append(dialog);
  dialog.showModal();

  /** Builds the button of an action. */
  function actionButton(action) {
    if (action.kind === "primary") return element("button.primary", action.label);
    return button(action.label, () => perform(action), action.kind);
  }

  /** Performs the primary action, if there is one. */
  function submit(event) {
    event.preventDefault();
    const primary = actions.find((action) => action.kind === "primary");
    if (primary) perform(primary);
  }

  /** Runs an action with the form locked, and then closes the dialog or shows the error. */
  async function perform(action) {
    form.inert = true;
    try {
      const outcome = await action.run(formValues(form));
      if (outcome !== KEEP_OPEN) dialog.close();
    } catch (error) {
      errorArea.replaceChildren(errorMessage(error));
    }
    form.inert = false;
  }
}
