// The dialogs that import and export lists of words.
import { api, field, filler, h, route } from "./dom.js";
import { dialog } from "./editors.js";
import { t } from "./language.js";
import { name, names, parse } from "./words.js";

const SHOWN_PRESENT = 20;

const about = ({ class_id, like }) => [
  like && t("like {0}", like.lemma), like && name("pos", like.pos), like && names(parse(like.features)), t("class {0}", class_id),
].flat().filter(Boolean).join(", ");

// Returns the element, and a function that gives the word's fields if it is ticked.
function proposal({ line, word, state, choices, problem }) {
  if (problem) return [h(".proposal", h("b", word.lemma), h("span.refused", `${t("row {0}", line)}: ${problem}`)), () => null];
  const tick = h("input", { type: "checkbox", checked: true });
  const forms = h(".forms");
  const show = () => forms.replaceChildren(choices[classes.selectedIndex].forms.join(", "));
  const classes = h("select", { onchange: show, ariaLabel: t("Class"), disabled: choices.length < 2 },
    choices.map((choice) => h("option", about(choice))));
  show();
  return [
    h(".proposal", h("div", h("label", tick, " ", h("b", word.lemma)), h(`.source.${state}`, t(state))), h("div", classes, forms)),
    () => tick.checked && { ...word, class_id: choices[classes.selectedIndex].class_id },
  ];
}

export function importWords(done) {
  const list = h(".proposals");
  const fill = filler(list);
  let getters = [];
  const preview = () => {
    const own = (getters = []);
    list.replaceChildren();
    fill(async () => {
      if (!file.files.length) return [];
      const { rows } = await api("import/preview", {}, "POST", file.files[0]);
      const present = rows.filter(({ state }) => state === "present").map(({ word }) => word.lemma);
      const shown = rows.filter(({ state }) => state !== "present")
        .sort((a, b) => Boolean(b.problem) - Boolean(a.problem)).map(proposal);
      own.push(...shown.map(([, getter]) => getter));
      const listed = present.slice(0, SHOWN_PRESENT).join(", ") + (present[SHOWN_PRESENT] ? `, ${t("{0} more", present.length - SHOWN_PRESENT)}` : "");
      return [present.length > 0 && h("p.note", t("In the store already: {0}.", listed)), shown.map(([element]) => element)];
    });
  };
  const file = h("input", { type: "file", accept: ".txt,.csv,.tsv,.xlsx", onchange: preview });
  dialog(t("Import words"), [
    h("p.note", t("A list of words, or a table with the column lemma and perhaps like or class: txt, csv, tsv or xlsx. You see each word before it is stored.")),
    field(t("File"), file), list,
  ], [[t("Add the ticked words"), "primary", async () => {
    const words = getters.map((getter) => getter()).filter(Boolean);
    if (!words.length) throw new Error(t("No word is ticked."));
    const { added, changed } = await api("import", {}, "POST", { words });
    done(t("Added: {0}. Changed: {1}.", added, changed));
  }]]);
}

export function exportWords(filters, info) {
  const download = (text, parameters) => h("a.choice", { href: route("export", parameters), download: "words.tsv" }, text);
  dialog(t("Export words"), [
    h("p.note", t("A table that a spreadsheet opens, and that Import reads back.")),
    info.store && download(t("The words that were added or edited"), { changed: true }),
    download(t("All the words that the filters show"), filters),
  ]);
}
