// How features and morphemes are shown.
import { h } from "./dom.js";

const NAMES = {
  pos: { NOUN: "noun", PROPN: "name", VERB: "verb", AUX: "auxiliary", ADJ: "adjective", DET: "determiner",
    PRON: "pronoun", NUM: "numeral", ADV: "adverb", ADP: "preposition", CCONJ: "conjunction",
    SCONJ: "subordinator", PART: "particle", INTJ: "interjection", PUNCT: "punctuation", SYM: "symbol", X: "other" },
  Case: { Nom: "nominative", Gen: "genitive", Dat: "dative", Acc: "accusative", Ins: "instrumental",
    Loc: "locative", Voc: "vocative", Abl: "ablative", Par: "partitive" },
  Number: { Sing: "singular", Plur: "plural" },
  Gender: { Masc: "masculine", Fem: "feminine", Neut: "neuter" },
  Animacy: { Anim: "animate", Inan: "inanimate" },
  Aspect: { Imp: "imperfective", Perf: "perfective" },
  Tense: { Pres: "present", Past: "past", Fut: "future" },
  Mood: { Ind: "indicative", Imp: "imperative", Cnd: "conditional" },
  Person: { 0: "impersonal", 1: "1st person", 2: "2nd person", 3: "3rd person" },
  VerbForm: { Inf: "infinitive", Fin: "finite", Part: "participle", Conv: "gerund" },
  Voice: { Act: "active", Pass: "passive", Mid: "middle" },
  Degree: { Pos: "positive", Cmp: "comparative", Sup: "superlative" },
  Variant: { Short: "short", Uncontr: "long" },
  Style: { Coll: "colloquial", Arch: "archaic", Slng: "slang", Nonstd: "non-standard", Rare: "rare" },
  NameType: { Giv: "given name", Pat: "patronymic", Sur: "surname", Geo: "place", Com: "company" },
  Polarity: { Neg: "negative" },
  Analyt: { Yes: "analytic" },
  Abbr: { Yes: "abbreviation" },
  Poss: { Yes: "possessive" },
  Reflex: { Yes: "reflexive" },
  Orth: { Alt: "other spelling" },
  "Animacy[gram]": { Inan: "as inanimate" },
};

export const name = (feature, value) =>
  NAMES[feature]?.[value] ?? (["pos", "tag"].includes(feature) ? value : `${feature}=${value}`);

export const names = (features) => Object.entries(features).map((pair) => name(...pair));

export const parse = (text) => Object.fromEntries(text.split("|").filter(Boolean).map((item) => item.split("=")));

export const tags = (pos, features) =>
  h("span.tags", pos && h("span.tag.pos", { title: pos }, name("pos", pos)),
    Object.entries(features).map((pair) => h("span.tag", { title: pair.join("=") }, name(...pair))));

// Stems and endings keep their colours, and other kinds take the rest as they are met.
const colours = new Map([["stem", 0], ["quasi-stem", 0], ["base", 0], ["ending", 1]]);
function colour(kind) {
  if (!colours.has(kind)) colours.set(kind, 2 + ((colours.size - 4) % 4));
  return `m${colours.get(kind)}`;
}

// A model of word formation is named by its affixes, and in brackets by what it means.
const caption = (kind) => kind.match(/\((.*)\)/)?.[1] ?? kind.replaceAll("_", " ").replace("-", "‑");

export const morphemes = (parts, labelled = false) =>
  h(`span.morphemes${labelled ? ".labelled" : ""}`, parts.map(({ text, kind }) =>
    h(`span.${colour(kind)}`, { title: kind }, h("b", text || "∅"), labelled && h("small", caption(kind)))));
