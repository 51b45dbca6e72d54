import { api, button, count, empty, field, h, input, link, liveView, select } from "./dom.js";
import { addWord, editClass, editWord } from "./editors.js";
import { name, parse, tags } from "./words.js";

const PAGE = 50;

function pager(total, offset, update) {
  const turn = (text, to, disabled) => Object.assign(button(text, () => update({ offset: to })), { disabled });
  const last = Math.floor((total - 1) / PAGE) * PAGE;
  return h(".pager", h("span", `${count(offset + 1)}–${count(Math.min(offset + PAGE, total))} of ${count(total)}`),
    turn("First", 0, !offset), turn("Previous", Math.max(0, offset - PAGE), !offset),
    turn("Next", offset + PAGE, offset >= last), turn("Last", last, offset >= last));
}

function row(word, info, refresh) {
  return h("tr",
    h("td.lemma", link("paradigm", { lemma: word.lemma }, word.lemma),
      word.homonyms > 0 && h("sup", { title: "Has homonyms" }, "≡")),
    h("td", tags(word.pos, parse(word.features))),
    h("td.number", button(String(word.class_id), () => editClass(word.class_id, info, refresh), "quiet")),
    info.store && h("td.number", button("Edit", () => editWord(word, refresh), "quiet")));
}

export function register(given, info) {
  const parts = (info.features.pos ?? []).map((pos) => [pos, name("pos", pos)]);
  const either = (yes, no) => [["", "all"], ["true", yes], ["false", no]];
  const form = h("form",
    h(".search", input("q", given.q, { placeholder: "Begins with, or in reverse order ends in", ariaLabel: "Search" }),
      info.store && button("Add a word", () => addWord(form.elements.q.value), "primary")),
    h(".filters",
      field("Order", select("reverse", given.reverse, [["", "forward"], ["true", "reverse"]])),
      field("Part of speech", select("pos", given.pos, [["", "all"], ...parts])),
      field("Homonyms", select("homonyms", given.homonyms, either("only", "none"))),
      field("Names", select("proper", given.proper, either("only", "none"))),
      field("Class", input("class", given.class, { inputMode: "numeric", size: 6 }))));
  return liveView("register", form, async (parameters, update) => {
    const offset = Number(parameters.offset) || 0;
    const { total, words } = await api("words", { ...parameters, limit: PAGE });
    if (!words.length) return total ? update() : empty("No word fits.");
    const refresh = () => update({ offset });
    return [pager(total, offset, update),
      h(".card.scroll", h(parameters.reverse ? "table.list.reverse" : "table.list",
        h("thead", h("tr", h("th.lemma", "Word"), h("th", "Grammatical class"), h("th.number", "Class"), info.store && h("td"))),
        h("tbody", words.map((word) => row(word, info, refresh)))))];
  }, { offset: given.offset });
}
