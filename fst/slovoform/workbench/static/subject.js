// The text and the word in hand, which follow the reader from view to view.
const LONGEST_PHRASE = 8;
const held = { text: "", word: "", lemma: "" };

function hold(changes) {
  Object.assign(held, changes);
  dispatchEvent(new Event("subjectchange"));
}

export function holdText(text) {
  if (text === held.text) return;
  const word = text.match(/[\p{L}\p{M}]+(['’ʼ-][\p{L}\p{M}]+)*/u)?.[0] ?? text.trim();
  hold({ text, word, lemma: word });
}

// A word of the text leaves the text in hand.
export function holdWord(word) {
  if (word !== held.word && word !== held.lemma) hold({ text: word, word, lemma: word });
}

export function holdPhrase(text) {
  if (text !== phrase()) holdText(text);
}

export const pick = (word, lemma) => hold({ word, lemma });
export const isHeld = (word) => word === held.word;

const phrase = () =>
  held.text.split(/\s+/).length <= LONGEST_PHRASE && !/(\p{L}{2}\.|[!?…])\s*$/u.test(held.text) ? held.text : held.word;

export const parametersFor = (view) => ({
  analyse: { text: held.text },
  decline: { text: phrase() },
  paradigm: { lemma: held.word },
  derivation: { word: held.word },
  register: { q: held.lemma },
})[view];
