// Chooses the language of the interface, and translates texts and numbers into it.
import * as english from "./english.js";
import * as ukrainian from "./ukrainian.js";

const TRANSLATIONS = new Map([
  ["en", english],
  ["uk", ukrainian],
]);
const DEFAULT_LANGUAGE = "en";
const STORAGE_KEY = "slovoform-language";

/** Stores the requested language if it is known, and returns the stored one, or null. */
function updateStoredLanguage(requested) {
  try {
    if (TRANSLATIONS.has(requested)) localStorage.setItem(STORAGE_KEY, requested);
    return localStorage.getItem(STORAGE_KEY);
  } catch {
    return null; // A browser may forbid storage.
  }
}

/** Chooses the language in the address, or else the one last picked, or else the browser's. */
function chooseLanguage() {
  const requested = new URLSearchParams(location.search).get("lang");
  const stored = updateStoredLanguage(requested);
  const browserLanguages = navigator.languages.map((tag) => tag.split("-")[0]);
  const candidates = [requested, stored, ...browserLanguages];
  return candidates.find((code) => TRANSLATIONS.has(code)) ?? DEFAULT_LANGUAGE;
}

/** The code of the interface's language, such as "uk". */
export const language = chooseLanguage();

/** The code of each language on offer, and its name in that language. */
export const languageChoices = [...TRANSLATIONS].map(([code, { NAME }]) => ({ code, name: NAME }));

export const { FEATURES, QUESTIONS } = TRANSLATIONS.get(language);
const { TEXTS, COUNTED } = TRANSLATIONS.get(language);

/**
 * Translates an English text, and puts the values in place of `{0}`, `{1}` and so on.
 *
 * A text with no translation stays in English.
 *
 * @example t("Edit {0}", "cat") // "Edit cat"
 */
export function t(text, ...values) {
  const template = Object.hasOwn(TEXTS, text) ? TEXTS[text] : text;
  return template.replace(/\{(\d)\}/g, (_placeholder, index) => values[index]);
}

/** Writes a number with its digits grouped as the language groups them. */
export function formatNumber(number) {
  return number.toLocaleString(language);
}

/**
 * Writes a number with a noun of the table COUNTED, in the form that the number takes.
 *
 * @example formatCount(1200, "word") // "1,200 words"
 */
export function formatCount(number, noun) {
  const templates = COUNTED[noun];
  const pluralCategory = new Intl.PluralRules(language).select(number);
  const template = templates[pluralCategory] ?? templates.other;
  return template.replace("#", formatNumber(number));
}
