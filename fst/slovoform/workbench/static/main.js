import { analyse } from "./analyse.js";
import { decline } from "./decline.js";
import { derivation } from "./derivation.js";
import { address, api, h, problem } from "./dom.js";
import { language, languages, t } from "./language.js";
import { measures } from "./measures.js";
import { paradigm } from "./paradigm.js";
import { register } from "./register.js";
import { parametersFor } from "./subject.js";

const main = document.querySelector("main");
const nav = document.querySelector("nav");

function start(info) {
  const views = [
    ["analyse", t("Analyse"), analyse],
    info.features.Case && ["decline", t("Decline"), decline],
    ["paradigm", t("Paradigm"), paradigm],
    info.has_rules && ["derivation", t("Derivation"), derivation],
    info.has_register && ["register", t("Register"), register],
    info.has_register && ["measures", t("Measures"), measures],
  ].filter(Boolean).map(([name, title, make]) => ({ name, title, make, tab: h("a", title) }));
  nav.append(...views.map(({ tab }) => tab));
  document.querySelector("#grammar").append(t(info.about || info.name), h("small", info.store ?? t("read only")));

  function pointTabs() {
    for (const { name, tab } of views) tab.href = address(name, parametersFor(name));
  }

  function show() {
    const [, asked, query] = location.hash.match(/^#?([^?]*)\??(.*)/);
    const current = views.find(({ name }) => name === asked) ?? views[0];
    document.querySelector("dialog")?.close();
    document.title = `${current.title} · slovoform`;
    for (const { tab } of views) tab.ariaCurrent = tab === current.tab ? "page" : null;
    main.replaceChildren(...current.make(Object.fromEntries(new URLSearchParams(query)), info));
    if (matchMedia("(hover: hover)").matches) main.querySelector(".search :is(input, textarea)")?.focus();
  }
  addEventListener("subjectchange", pointTabs);
  addEventListener("hashchange", show);
  pointTabs();
  show();
}

document.documentElement.lang = language;
nav.ariaLabel = t("Views");
document.querySelector("#languages").append(...languages.map(([code, name]) =>
  h("button.quiet", name.slice(0, 3).toUpperCase(), {
    lang: code, title: name, ariaLabel: name, disabled: code === language, onclick: () => { location.search = `lang=${code}`; },
  })));
api("info").then(start, (error) => main.replaceChildren(problem(error)));
