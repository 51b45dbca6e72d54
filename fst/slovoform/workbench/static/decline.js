import { api, checkbox, copyButton, empty, field, h, input, liveView, select } from "./dom.js";
import { QUESTIONS, t } from "./language.js";
import { holdPhrase } from "./subject.js";
import { labels, name, names } from "./words.js";

const SHOWN_VARIANTS = 2;

function cell(forms) {
  if (!forms) return h("td.missing", { title: t("This form does not exist") }, "—");
  const [first, ...others] = forms.map((text, rank) => h("div", copyButton(text, text, rank ? "form.marked" : "form")));
  return h("td", first,
    others.length > SHOWN_VARIANTS ? h("details.others", h("summary", t("{0} more", others.length)), others) : others);
}

function table(columns, allCases) {
  const cases = allCases.filter((own) => columns.some((column) => column.cases[own]));
  // Of several columns, a heading names only what sets it apart.
  const differs = ([feature, value]) => columns.some(({ features }) => (features[feature] ?? value) !== value);
  const headings = columns.map(({ features }) =>
    columns.length > 1 ? Object.fromEntries(Object.entries(features).filter(differs)) : features);
  const asText = [
    ...(columns.length > 1 ? [["", ...headings.map((own) => names(own).join(", "))]] : []),
    ...cases.map((own) => [name("Case", own), ...columns.map((column) => column.cases[own]?.[0] ?? "")]),
  ].map((row) => `${row.join("\t")}\n`).join("");
  return h("section.card",
    h(".scroll", h("table.paradigm.declension",
      h("thead", h("tr", h("td"), headings.map((own) => h("th", { scope: "col" }, labels(own))))),
      h("tbody", cases.map((own) => h("tr",
        h("th", { scope: "row" }, labels({ Case: own }), QUESTIONS[own] && h("small.question", QUESTIONS[own])),
        columns.map((column) => cell(column.cases[own]))))))),
    h(".actions", h("span.note", t("Click a form to copy it. The first in a cell is the usual one.")),
      copyButton(t("Copy the table"), asText, "primary")));
}

export function decline(given, info) {
  const genders = (info.features.Gender ?? []).map((own) => [own, name("Gender", own)]);
  const form = h("form",
    h(".search", input("text", given.text, { placeholder: t("A name or a phrase"), ariaLabel: t("A name or a phrase") })),
    h(".filters",
      info.has_names && field(t("Read it as"), select("name", given.name, [["", t("whatever fits")], ["true", t("a person’s name")]])),
      genders.length > 0 && field(t("Gender"), select("gender", given.gender, [["", t("as it shows")], ...genders])),
      info.has_stress && checkbox("stress", given.stress, t("Stress marks"))));
  return liveView("decline", form, ({ text }) => holdPhrase(text), async (parameters) => {
    if (!parameters.text.trim()) return empty(t("Type a name, a job title or an institution to see it in every case."));
    const { columns } = await api("decline", parameters);
    return columns.length ? table(columns, info.features.Case) : empty(t("This is no name or noun phrase that can be declined."));
  });
}
