// How features and morphemes are shown.
import { h } from "./dom.js";
import { FEATURES, t } from "./language.js";

export const name = (feature, value) =>
  FEATURES[feature]?.[value] ?? (["pos", "tag"].includes(feature) ? value : `${feature}=${value}`);

export const names = (features) => Object.entries(features).map((pair) => name(...pair));

export const parse = (text) => Object.fromEntries(text.split("|").filter(Boolean).map((item) => item.split("=")));

// The names, and then their values in Universal Dependencies, for the headings of tables.
export function labels(features) {
  const own = Object.entries(features).filter(([feature, value]) => FEATURES[feature]?.[value] && feature !== "Person");
  return [names(features).join(", "), own.length > 0 && h("code.ud", own.map(([, value]) => value).join(" "))];
}

// What a reader looks for first comes first.
const ORDER = ["VerbForm", "Case", "Person", "Number", "Gender", "Tense", "Mood"];
const rank = ([feature]) => (ORDER.includes(feature) ? ORDER.indexOf(feature) : ORDER.length);

export function tags(pos, features) {
  const pairs = Object.entries(features);
  return h("span.tags", pos && h("span.tag.pos", { title: pos }, name("pos", pos)),
    [...pairs].sort((a, b) => rank(a) - rank(b)).map((pair) => h("span.tag", { title: pair.join("=") }, name(...pair))),
    h("code.ud", [pos, ...pairs.map((pair) => pair.join("="))].filter(Boolean).join(" ")));
}

// Stems and endings keep their colours, and other kinds take the rest as they are met.
const colours = new Map([["stem", 0], ["base", 0], ["ending", 1]]);
function colour(kind) {
  if (!colours.has(kind)) colours.set(kind, 2 + ((colours.size - 3) % 4));
  return `m${colours.get(kind)}`;
}

// A model of word formation is named by its affixes, and in brackets by what it means.
const caption = (kind) => t(kind.match(/\((.*)\)/)?.[1] ?? kind.replaceAll("_", " ")).replace("-", "‑");

// A quasi-stem is only the letters that all forms share, so nothing beside it is a morpheme either.
export const isQuasi = (parts) => parts.some(({ kind }) => kind === "quasi-stem");

export function morphemes(parts, labelled = false) {
  const quasi = isQuasi(parts);
  return h(`span.morphemes${quasi ? ".quasi" : ""}`, parts.map(({ text, kind }) => {
    const own = quasi && ["prefix", "ending"].includes(kind) ? `quasi-${kind}` : kind;
    return h(`span.${quasi ? "" : colour(kind)}`, { title: t(own) }, h("b", text || "∅"), labelled && h("small", caption(own)));
  }));
}
