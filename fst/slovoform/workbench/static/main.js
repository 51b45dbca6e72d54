import { analyse } from "./analyse.js";
import { derivation } from "./derivation.js";
import { api, h, problem } from "./dom.js";
import { measures } from "./measures.js";
import { paradigm } from "./paradigm.js";
import { register } from "./register.js";

const main = document.querySelector("main");

function start(info) {
  const views = new Map(Object.entries({
    analyse, paradigm, ...(info.has_rules && { derivation }), ...(info.has_register && { register, measures }),
  }));
  document.querySelector("#grammar").append(info.about || info.name, h("small", info.store ?? "read only"));

  function show() {
    const [asked, query] = location.hash.slice(1).split("?");
    const current = views.has(asked) ? asked : "analyse";
    document.querySelector("dialog")?.close();
    document.querySelector("nav").replaceChildren(...[...views.keys()].map((view) =>
      h("a", { href: `#${view}`, ariaCurrent: view === current ? "page" : null }, view)));
    main.replaceChildren(...views.get(current)(Object.fromEntries(new URLSearchParams(query)), info));
    if (matchMedia("(hover: hover)").matches) main.querySelector(".search input")?.focus();
  }
  addEventListener("hashchange", show);
  show();
}

api("info").then(start, (error) => main.replaceChildren(problem(error)));
