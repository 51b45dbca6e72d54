// The English interface. Its other texts stand where they are used.

/** The name of the language, in that language. */
export const NAME = "English";

/** No text needs a translation, since the code has them in English. */
export const TEXTS = {};

/** English grammar has no questions by which to tell the cases apart. */
export const QUESTIONS = {};

/** The forms of nouns after a number, by plural category. `#` stands for the number. */
export const COUNTED = {
  word: { one: "# word", other: "# words" },
  reading: { one: "# other reading", other: "# other readings" },
};

/** The school names of the values of features in Universal Dependencies. */
export const FEATURES = {
  pos: {
    NOUN: "noun",
    PROPN: "name",
    VERB: "verb",
    AUX: "auxiliary",
    ADJ: "adjective",
    DET: "determiner",
    PRON: "pronoun",
    NUM: "numeral",
    ADV: "adverb",
    ADP: "preposition",
    CCONJ: "conjunction",
    SCONJ: "subordinator",
    PART: "particle",
    INTJ: "interjection",
    PUNCT: "punctuation",
    SYM: "symbol",
    X: "other",
  },
  Case: {
    Nom: "nominative",
    Gen: "genitive",
    Dat: "dative",
    Acc: "accusative",
    Ins: "instrumental",
    Loc: "locative",
    Voc: "vocative",
    Abl: "ablative",
    Par: "partitive",
  },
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
  Variant: {
    Short: "short",
    Uncontr: "long",
    Attenuated: "attenuated",
    Prepositional: "after a preposition",
  },
  Style: {
    Coll: "colloquial",
    Arch: "archaic",
    Slng: "slang",
    Nonstd: "non-standard",
    Rare: "rare",
  },
  NameType: { Giv: "given name", Pat: "patronymic", Sur: "surname", Geo: "place", Com: "company" },
  Polarity: { Neg: "negative" },
  Analyt: { Yes: "analytic" },
  Abbr: { Yes: "abbreviation" },
  Poss: { Yes: "possessive" },
  Reflex: { Yes: "reflexive" },
  Orth: { Alt: "other spelling" },
  "Animacy[gram]": { Inan: "as inanimate" },
  PronType: {
    Prs: "personal",
    Dem: "demonstrative",
    Int: "interrogative",
    Rel: "relative",
    Ind: "indefinite",
    Neg: "negative",
    Tot: "total",
  },
  NumType: { Card: "cardinal", Ord: "ordinal" },
  Foreign: { Yes: "foreign" },
  Typo: { Yes: "misspelt" },
};
