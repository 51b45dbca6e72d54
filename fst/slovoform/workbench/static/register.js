import { api, button, empty, field, h, input, link, liveView, select, values } from "./dom.js";
import { addWord, editClass, editWord } from "./editors.js";
import { count, t } from "./language.js";
import { exportWords, importWords } from "./lists.js";
import { holdWord } from "./subject.js";
import { name, parse, tags } from "./words.js";

const PAGE = 50;

function pager(total, offset, update) {
  const turn = (text, to, disabled) => Object.assign(button(text, () => update({ offset: to })), { disabled });
  const last = Math.floor((total - 1) / PAGE) * PAGE;
  return h(".pager", h("span", t("{0} of {1}", `${count(offset + 1)}–${count(Math.min(offset + PAGE, total))}`, count(total))),
    turn(t("First"), 0, !offset), turn(t("Previous"), Math.max(0, offset - PAGE), !offset),
    turn(t("Next"), offset + PAGE, offset >= last), turn(t("Last"), last, offset >= last));
}

function row(word, info, refresh) {
  return h("tr",
    h("td.lemma", link("paradigm", { lemma: word.lemma }, word.lemma),
      word.homonyms > 0 && h("sup", { title: t("Has homonyms") }, "≡")),
    h("td", tags(word.pos, parse(word.features))),
    h("td.number", button(String(word.class_id), () => editClass(word.class_id, info, refresh), "quiet")),
    info.store && h("td.number", button(t("Edit"), () => editWord(word, refresh), "quiet")));
}

export function register(given, info) {
  const parts = (info.features.pos ?? []).map((pos) => [pos, name("pos", pos)]);
  const either = (yes, no) => [["", t("all")], ["true", yes], ["false", no]];
  const notice = h("p.notice", { role: "status" });
  const imported = (text) => { notice.replaceChildren(text); form.requestSubmit(); };
  const form = h("form",
    h(".search", input("q", given.q, { placeholder: t("Begins with, or in reverse order ends in"), ariaLabel: t("Search") }),
      info.store && button(t("Add a word"), () => addWord(form.elements.q.value), "primary")),
    h(".filters",
      field(t("Order"), select("reverse", given.reverse, [["", t("forward")], ["true", t("reverse")]])),
      field(t("Part of speech"), select("pos", given.pos, [["", t("all")], ...parts])),
      field(t("Homonyms"), select("homonyms", given.homonyms, either(t("only"), t("none")))),
      field(t("Names"), select("proper", given.proper, either(t("only"), t("none")))),
      field(t("Class"), input("class", given.class, { inputMode: "numeric", size: 6 })),
      h(".tools", info.store && button(t("Import"), () => importWords(imported)),
        button(t("Export"), () => exportWords(values(form), info)))),
    notice);
  // An ending is no word, and an empty search leaves the word in hand.
  const hold = ({ q, reverse }) => q && !reverse && holdWord(q);
  return liveView("register", form, hold, async (parameters, update) => {
    const offset = Number(parameters.offset) || 0;
    const { total, words } = await api("words", { ...parameters, limit: PAGE });
    if (!words.length) return total ? update() : empty(t("No word fits."));
    const refresh = () => update({ offset });
    return [pager(total, offset, update),
      h(".card.scroll", h(parameters.reverse ? "table.list.reverse" : "table.list",
        h("thead", h("tr", h("th.lemma", t("Word")), h("th", t("Grammatical class")), h("th.number", t("Class")), info.store && h("td"))),
        h("tbody", words.map((word) => row(word, info, refresh)))))];
  }, { offset: given.offset });
}
