// The language of the interface: the one in the address, the one last picked, or the browser's.
import * as english from "./english.js";
import * as ukrainian from "./ukrainian.js";

const LANGUAGES = new Map([["en", english], ["uk", ukrainian]]);
const KEY = "slovoform-language";

function remembered(picked) {
  try {
    if (LANGUAGES.has(picked)) localStorage.setItem(KEY, picked);
    return localStorage.getItem(KEY);
  } catch {
    return null; // A browser may forbid storage.
  }
}

const picked = new URLSearchParams(location.search).get("lang");
export const language = [picked, remembered(picked), ...navigator.languages.map((tag) => tag.split("-")[0]), "en"]
  .find((code) => LANGUAGES.has(code));
export const languages = [...LANGUAGES].map(([code, own]) => [code, own.NAME]);
export const { FEATURES, QUESTIONS } = LANGUAGES.get(language);
const { TEXTS, COUNTED } = LANGUAGES.get(language);

// The English text is the key. `{0}` stands for the first value.
export const t = (text, ...values) =>
  (Object.hasOwn(TEXTS, text) ? TEXTS[text] : text).replace(/\{(\d)\}/g, (_, at) => values[at]);

export const count = (number) => number.toLocaleString(language);

export function counted(number, noun) {
  const forms = COUNTED[noun];
  return (forms[new Intl.PluralRules(language).select(number)] ?? forms.other).replace("#", count(number));
}
