// Shows results that come from the server, and keeps them in step with a form.
import { element, errorMessage, formValues } from "./dom.js";
import { viewAddress } from "./navigation.js";

/** How long typing must pause before the server is asked, so that not every key makes a request. */
const TYPING_PAUSE_MS = 200;

/** A part of the page that shows the result of the latest request made for it. */
export class ResultArea {
  #latestRequest = 0;

  /** Takes the element whose children the results replace. */
  constructor(container) {
    this.container = container;
  }

  /**
   * Shows the content that the async function `load` returns, or the error that it throws.
   *
   * Answers may come out of order, so the content is dropped if a later call has begun since.
   */
  async show(load) {
    this.#latestRequest += 1;
    const thisRequest = this.#latestRequest;
    this.container.ariaBusy = "true";
    // `load` starts only after the caller has returned, and so has put its form on the page.
    const content = await Promise.resolve().then(load).catch(errorMessage);
    if (thisRequest !== this.#latestRequest) return;
    const nodes = [content].flat(Infinity).filter(Boolean);
    this.container.replaceChildren(...nodes);
    this.container.ariaBusy = "false";
  }
}

/**
 * Builds a view whose results follow its form as the user types. The address keeps the fields.
 *
 * @param {object} options
 * @param {string} options.name The view's name in the address.
 * @param {HTMLFormElement} options.form
 * @param {Function} options.loadResults Takes the parameters and `update`, and returns a promise of
 *   the content. `update` loads the results again, and may be given extra parameters.
 * @param {Function} [options.onInput] Takes the parameters as soon as they change, with no pause,
 *   so that a quick change of view loses nothing.
 * @param {object} [options.initialExtras] Parameters of the first results that no field holds.
 * @returns {HTMLElement[]} The form and the element for its results.
 */
export function liveView({ name, form, loadResults, onInput, initialExtras = {} }) {
  const results = new ResultArea(element(".results", { ariaLive: "polite" }));
  let typingTimer;

  /** Writes the fields and the extra parameters to the address, and shows their results. */
  function showResults(extras) {
    const parameters = { ...formValues(form), ...extras };
    onInput?.(parameters);
    history.replaceState(null, "", viewAddress(name, parameters));
    results.show(() => loadResults(parameters, update));
  }

  /** Loads the results again, unless the user has left this view. */
  function update(extras = {}) {
    clearTimeout(typingTimer);
    if (form.isConnected) showResults(extras);
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    update();
  };
  form.oninput = () => {
    onInput?.(formValues(form));
    clearTimeout(typingTimer);
    typingTimer = setTimeout(update, TYPING_PAUSE_MS);
  };
  form.onchange = ({ target }) => {
    if (target.matches("select, [type=checkbox]")) update();
  };
  showResults(initialExtras);
  return [form, results.container];
}
