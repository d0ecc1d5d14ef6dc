// The reader: the address says which clause and which facts are chosen, and the panel and the outline follow it.

import { recall, remember, show } from "./fragments.js";
import { startQueue } from "./queue.js";

const text = document.querySelector(".text");
const panel = document.querySelector("#panel");
const outline = document.querySelector(".outline");
const legend = document.querySelector(".legend");
const PREFIX = "#clause-";
const hint = panel.firstElementChild;
let queue = null;
let cameFrom = null;

function only(root, className, selector) {
  for (const element of root.querySelectorAll(`.${className}`)) element.classList.remove(className);
  const chosen = selector ? [...root.querySelectorAll(selector)] : [];
  for (const element of chosen) element.classList.add(className);
  return chosen;
}

const ofClause = (path) => `[data-path="${CSS.escape(path)}"]`;
const chooseFact = (fact) => only(text, "chosen", fact && `[data-facts~="${CSS.escape(fact)}"]`);

const chosenPath = () => (location.hash.startsWith(PREFIX) ? decodeURIComponent(location.hash.slice(PREFIX.length)) : null);

function followAddress() {
  const path = chosenPath();
  const facts = new URLSearchParams(location.search).getAll("fact");
  only(text, "current", path && ofClause(path));
  chooseFact(path && facts[0]);
  // Above a fact that was asked for stands only the card of its own sentence.
  queue?.follow(facts.length ? null : path, new URLSearchParams(location.search).get("point"));
  panel.parentElement.scrollTo(0, 0);
  if (!path) return panel.replaceChildren(hint);
  const address = new URL(text.dataset.panel.replace("/clauses/PATH", `/clauses/${encodeURIComponent(path)}`), location);
  for (const fact of facts) address.searchParams.append("fact", fact);
  show(panel, address);
}

function choose(path, facts, how, point) {
  const address = new URL(location);
  address.hash = path ? PREFIX + path : "";
  address.searchParams.delete("point");
  if (point) address.searchParams.set("point", point);
  address.searchParams.delete("fact");
  for (const fact of facts) address.searchParams.append("fact", fact);
  history[how](null, "", address);
  followAddress();
}

document.addEventListener("click", (event) => {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  const link = event.target.closest(`a[href^="${PREFIX}"]`);
  const paragraph = event.target.closest(".text [data-path]");
  if (link && !link.matches(".number")) {
    event.preventDefault();
    // So that Back returns to the clause that holds the reference.
    if (paragraph) choose(paragraph.dataset.path, [], "replaceState");
    choose(link.hash.slice(PREFIX.length), [], "pushState");
    document.getElementById(link.hash.slice(1))?.scrollIntoView();
  } else if (paragraph) {
    event.preventDefault();
    const mark = getSelection().isCollapsed && event.target.closest("[data-facts]");
    const facts = mark ? mark.dataset.facts.split(" ") : [];
    choose(paragraph.dataset.path, facts, "replaceState", queue?.keyAt(event.target));
    if (!getSelection().isCollapsed) return;
    cameFrom = event.target.closest("[tabindex], a") ?? paragraph.querySelector(".number");
    (document.querySelector(".point-card") ?? panel).focus({ preventScroll: true });
  }
});

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const comment = document.querySelector("#comment");
  if (event.key === "Escape") cameFrom?.focus();
  else if (["Enter", " "].includes(event.key) && event.target.matches(".text [role=button]")) event.target.click();
  else if (event.key.toLowerCase() === "c" && comment && !event.target.closest("input, textarea, select")) {
    comment.open = true;
    comment.querySelector("[name=note]").focus();
  } else return;
  event.preventDefault();
});

function showBeside(id) {
  for (const button of outline.querySelectorAll(".switch button")) {
    const controlled = document.getElementById(button.getAttribute("aria-controls"));
    controlled.hidden = controlled.id !== id;
    button.ariaPressed = String(!controlled.hidden);
  }
}
outline.querySelector(".switch").addEventListener("click", ({ target }) => {
  if (target.matches("button")) showBeside(target.getAttribute("aria-controls"));
});

panel.addEventListener("toggle", ({ target }) => target.open && target.dataset.fact && chooseFact(target.dataset.fact), true);
addEventListener("popstate", followAddress);

function applyLegend() {
  const boxes = [...legend.querySelectorAll("input")];
  for (const box of boxes) text.classList.toggle(`without-${box.value}`, !box.checked);
  remember("unmarked", boxes.filter((box) => !box.checked).map((box) => box.value));
}
for (const box of legend.querySelectorAll("input")) box.checked = !recall("unmarked")?.split(",").includes(box.value);
legend.addEventListener("change", applyLegend);

// The outline opens at the chapter that crosses a line near the top of the window.
const watcher = new IntersectionObserver(
  (entries) => {
    const steps = entries.find((entry) => entry.isIntersecting)?.target.dataset.path.split(".");
    if (!steps) return;
    only(outline, "open", `li${ofClause(steps[0])}`);
    const [entry] = only(outline, "here", `a${ofClause(steps.slice(0, 2).join("."))}`);
    if (entry?.offsetParent && !outline.matches(":hover")) outline.scrollTop = entry.offsetTop - outline.clientHeight / 2;
  },
  { rootMargin: "-26% 0px -73% 0px" },
);
for (const paragraph of text.querySelectorAll("[data-path]")) watcher.observe(paragraph);

applyLegend();
followAddress();
startQueue((path, point) => choose(path, [], "replaceState", point)).then((started) => {
  queue = started;
  const asked = new URLSearchParams(location.search);
  const isForWords = location.hash || asked.has("q");
  if (asked.has("point") || ((queue.hasOpen || queue.startsAtOnce) && !isForWords)) showBeside("queue");
  if (!asked.has("fact") && (asked.has("point") || (queue.startsAtOnce && !isForWords))) queue.open(asked.get("point"));
  else queue.follow(asked.has("fact") ? null : chosenPath(), asked.get("point"));
});
// In a long clause the words that were asked for can lie below the window. After a reload the browser knows best.
if (performance.getEntriesByType("navigation")[0]?.type === "navigate") {
  addEventListener("load", () => {
    const words = text.querySelector(".chosen") ?? text.querySelector(".current mark");
    if (words?.getBoundingClientRect().bottom > innerHeight) words.scrollIntoView({ block: "center" });
  });
}
