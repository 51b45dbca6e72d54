import { api, button, empty, field, h, link, liveView, select } from "./dom.js";
import { editClass } from "./editors.js";
import { count, t } from "./language.js";
import { name, names, parse } from "./words.js";

const SHOWN = 12;

// Each row is a label, a figure to print, and the lengths of bars that lie over each other.
function chart(title, about, rows) {
  const longest = Math.max(1, ...rows.map(([, , length]) => length));
  const bar = (length, layer) => {
    const own = h(`i.layer${layer}`);
    own.style.width = `${(100 * length) / longest}%`;
    return own;
  };
  return h("section.card.chart", h("h2", title), h("p.note", about),
    rows.length ? h(".bars", rows.map(([label, figure, ...lengths]) =>
      [h("span.label", label), h("span.bar", lengths.map(bar)), h("span.number", figure)])) : empty(t("There are none.")));
}

const lacked = (spans) => spans.split(" ").flatMap((span) => {
  const [first, last = first] = span.split("–").map(Number);
  return Array.from({ length: last - first + 1 }, (_, step) => first + step);
});
const varied = (pairs) => [...pairs.matchAll(/<(\d+),/g)].map((match) => Number(match[1]));

// One square for each cell of the full paradigm.
const strip = (cells, chosen, kind) => h("span.strip", cells.map(({ cell, features }) =>
  h(chosen.includes(cell) ? `i.${kind}` : "i", { title: names(parse(features)).join(", ") })));

const commonest = (rows) => [...rows].sort((a, b) => b.words - a.words).slice(0, SHOWN);

export function measures(given, info) {
  const parts = (info.features.pos ?? ["X"]).map((pos) => [pos, name("pos", pos)]);
  const form = h("form.filters", field(t("Part of speech"), select("pos", given.pos ?? parts[0][0], parts)));
  let all;
  return liveView("measures", form, () => {}, async ({ pos }, update) => {
    all ??= await api("measures");
    const own = (table) => all[table].filter((row) => row.pos === pos);
    const example = (row) => row.example && link("paradigm", { lemma: row.example }, row.example);
    const refresh = () => { all = undefined; update(); };
    return h(".charts",
      chart(t("Paradigm classes"), t("By part of speech. The defective ones, in amber, lack some cell."),
        all.parts.map((row) => [link("measures", { pos: row.pos }, name("pos", row.pos)),
          t("{0} of {1}", count(row.defective), count(row.classes)), row.classes, row.defective])),
      chart(t("Largest classes"), t("Words in each."), commonest(own("classes")).map((row) =>
        [[button(String(row.class), () => editClass(row.class, info, refresh), "quiet"), example(row)], count(row.words), row.words])),
      chart(t("Defectiveness"), t("Words by the cells that they lack. Kinds in all: {0}.", own("defects").length),
        commonest(own("defects")).map((row) =>
          [[strip(own("cells"), lacked(row.lacks), "lacks"), example(row)], count(row.words), row.words])),
      chart(t("Variability"), t("Words by the cells that have several forms. Kinds in all: {0}.", own("variants").length),
        commonest(own("variants")).map((row) =>
          [[strip(own("cells"), varied(row.varies), "varies"), example(row)], count(row.words), row.words])));
  });
}
