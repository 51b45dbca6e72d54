// Keeps the subject: the text, and the word of it, that follow the user from view to view.

/** The event that the window gets when the subject changes. */
export const SUBJECT_CHANGE = "subjectchange";

/** A text of more words than this is unlikely to be one name or phrase. */
const MAX_PHRASE_WORDS = 8;
/** A run of letters, perhaps with apostrophes or hyphens inside it. */
const WORD = /[\p{L}\p{M}]+(['’ʼ-][\p{L}\p{M}]+)*/u;
/** The end of a sentence. A full stop after a single letter ends an initial, and does not count. */
const SENTENCE_END = /(\p{L}{2}\.|[!?…])\s*$/u;

const subject = { text: "", word: "", lemma: "" };

/** Changes fields of the subject, and announces the change. */
function changeSubject(changes) {
  Object.assign(subject, changes);
  dispatchEvent(new Event(SUBJECT_CHANGE));
}

/** Returns what to decline: the text if it looks like a phrase, and otherwise the current word. */
function currentPhrase() {
  const isShort = subject.text.split(/\s+/).length <= MAX_PHRASE_WORDS;
  const isSentence = SENTENCE_END.test(subject.text);
  return isShort && !isSentence ? subject.text : subject.word;
}

/** Makes a text the subject, with its first word as the current word. */
export function rememberText(text) {
  if (text === subject.text) return;
  const word = text.match(WORD)?.[0] ?? text.trim();
  changeSubject({ text, word, lemma: word });
}

/** Makes a word the subject. If it is the current word or its lemma, the text around it stays. */
export function rememberWord(word) {
  if (word === subject.word || word === subject.lemma) return;
  changeSubject({ text: word, word, lemma: word });
}

/** Makes a phrase the subject. If it came from the current text, that text stays. */
export function rememberPhrase(phrase) {
  if (phrase !== currentPhrase()) rememberText(phrase);
}

/** Sets the current word and its lemma, and keeps the text. */
export function selectWord(word, lemma) {
  changeSubject({ word, lemma });
}

/** Tells whether this is the current word. */
export function isCurrentWord(word) {
  return word === subject.word;
}

/** Returns the parameters with which a view shows the subject, or undefined if it takes none. */
export function parametersFor(view) {
  const parametersByView = {
    analyse: { text: subject.text },
    decline: { text: currentPhrase() },
    paradigm: { lemma: subject.word },
    derivation: { word: subject.word },
    register: { q: subject.lemma },
  };
  return parametersByView[view];
}
