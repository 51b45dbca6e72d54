// Copies text to the clipboard.
import { button } from "./dom.js";
import { t } from "./language.js";

/** How long a button says "Copied": long enough to read one word. */
const CONFIRMATION_MS = 1200;

/** Puts text on the clipboard, and throws if the browser refuses. */
async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);

  // A page that is served over plain HTTP from another machine has no `navigator.clipboard`.
  /** Gives the text to the browser's copy command, in place of the selection. */
  function supplyText(event) {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
  }
  document.addEventListener("copy", supplyText, { once: true });
  if (!document.execCommand("copy")) throw new Error("refused");
}

/** Builds a button that copies `text`, and then says for a moment whether that worked. */
export function copyButton({ label, text, kind }) {
  const control = button(label, copyAndConfirm, `copy.${kind}`);

  /** Copies the text and sets `data-said`, which the style sheet shows. */
  async function copyAndConfirm() {
    try {
      await copy(text);
      control.dataset.said = t("Copied");
    } catch {
      control.dataset.said = t("Not copied");
    }
    setTimeout(() => delete control.dataset.said, CONFIRMATION_MS);
  }

  return control;
}
