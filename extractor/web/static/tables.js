// Brings the rows of one of Datasette's table pages onto the first screen. What it puts away is a click off.

import { recall, remember } from "./fragments.js";

const PHONE = "(max-width: 576px)";

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function fold(title, selector, open) {
  const parts = [...document.querySelectorAll(selector)];
  if (!parts.length) return;
  const details = element("details", { className: "folded", open }, element("summary", {}, title));
  parts.at(-1).before(details);
  details.append(...parts);
}

export function tidy({ first, names, words }) {
  const query = new URLSearchParams(location.search);
  const filtered = [...query.keys()].filter((name) => !name.startsWith("_")).map((name) => name.split("__")[0]);
  const isFaceted = [...query.keys()].some((name) => name.startsWith("_facet"));
  if (matchMedia(PHONE).matches) fold(words.filters, "form.filters", filtered.length > 0 || query.has("_search"));
  fold(words.facets, ".column-descriptions, .suggested-facets, .facets-timed-out, .facet-results", isFaceted);

  const table = document.querySelector("table.rows-and-columns");
  if (!table) return;
  const wanted = new Set([...first, ...filtered, query.get("_sort"), query.get("_sort_desc")]);
  const isChosen = first.length && !query.has("_col");
  for (const heading of table.tHead.rows[0].cells) {
    const column = heading.dataset.column;
    if (names[column]) heading.prepend(element("span", { className: "column-name" }, names[column]));
    for (const { cells } of table.rows) {
      cells[heading.cellIndex].dataset.name = names[column] ?? column;
      cells[heading.cellIndex].classList.toggle("further", Boolean(isChosen) && !wanted.has(column));
    }
  }
  if (!table.querySelector(".further")) return;

  const button = element("button", { type: "button", className: "column-switch" });
  const draw = (showsAll) => {
    table.classList.toggle("few", !showsAll);
    button.textContent = showsAll ? words.few_columns : words.all_columns;
  };
  button.addEventListener("click", () => {
    const showsAll = table.classList.contains("few");
    remember("columns", showsAll ? "all" : "few");
    draw(showsAll);
  });
  table.parentElement.before(button);
  draw(recall("columns") === "all");
}
