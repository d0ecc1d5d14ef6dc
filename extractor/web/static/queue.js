// The review queue beside the text: its list, the marks of its points, the chosen point's card, and the keys.

import { recall, refusalIn, remember, show, writingHeaders } from "./fragments.js";

const text = document.querySelector(".text");
const list = document.querySelector("#queue");
const holder = document.querySelector("#points");
const bar = document.querySelector(".progress");
const VERDICTS = { a: "accept", r: "request", d: "dismiss", u: "reopen" };
const cards = new Map();
let points = [];
let chosen = null;
let isSaving = false;

const isOpen = (point) => point.entry.dataset.state === "open";

function marksOf({ spot }) {
  if (!spot.clause) return [];
  const sentences = [...text.querySelectorAll(`[data-path="${CSS.escape(spot.clause)}"] [data-span]`)];
  const edges = (sentence) => sentence.dataset.span.split(" ").map(Number);
  if (spot.is_missing) return sentences.filter((each) => edges(each)[1] <= spot.end).slice(-1);
  return sentences.filter((each) => edges(each)[0] < spot.end && spot.start < edges(each)[1]);
}

function draw() {
  for (const point of points) {
    for (const mark of point.marks) {
      mark.dataset[point.spot.is_missing ? "gap" : "point"] = point.entry.dataset.state;
      mark.classList.remove("at-issue");
    }
    point.entry.ariaCurrent = point === chosen ? "true" : null;
  }
  for (const mark of chosen?.marks ?? []) mark.classList.add("at-issue");
  for (const [point, card] of cards) card.dataset.state = point.entry.dataset.state;
  const done = points.filter((point) => !isOpen(point)).length;
  Object.assign(bar.querySelector("progress"), { max: points.length, value: done });
  bar.querySelector("output").value = `${done}/${points.length}`;
  bar.classList.toggle("done", done === points.length);
  bar.hidden = !points.length;
}

function cardOf(point) {
  const template = list.querySelector(`[data-card="${CSS.escape(point.spot.key)}"]`);
  if (!cards.has(point)) cards.set(point, template.content.firstElementChild.cloneNode(true));
  return cards.get(point);
}

/** Shows the point's card, or with none the cards of the clause. */
function present(point, path) {
  const shown = point ? [point] : points.filter((each) => path && each.spot.clause === path);
  chosen = shown[0] ?? null;
  holder.replaceChildren(...shown.map(cardOf));
  draw();
}

function goTo(point, chooseClause) {
  chooseClause(point.spot.clause, point.spot.key);
  point.marks[0]?.scrollIntoView({ block: innerWidth > 720 ? "center" : "start" });
  const pane = list.closest(".outline");
  pane.scrollTop = point.entry.offsetTop - pane.clientHeight / 2;
  cardOf(point).focus({ preventScroll: true });
}

/** The next one after the chosen point, going round. */
function following(step, wanted = () => true) {
  const from = chosen ? points.indexOf(chosen) : step > 0 ? -1 : 0;
  const order = points.map((_, rank) => points.at((from + step * (rank + 1)) % points.length));
  return order.find(wanted);
}

async function save(deciding, verdict, form) {
  const name = bar.querySelector("[name=reviewer]");
  if (isSaving || !deciding.length || (name && !name.reportValidity())) return false;
  const body = new URLSearchParams(form ? new FormData(form) : []);
  body.set("verdict", verdict);
  if (name) body.set("reviewer", name.value);
  for (const point of deciding) body.append("spot", point.entry.dataset.spot);
  isSaving = true;
  const response = await fetch(list.dataset.decide, { method: "POST", headers: writingHeaders(), body }).catch(() => null);
  const answer = await response?.text().catch(() => "");
  isSaving = false;
  const failure = cardOf(deciding[0]).querySelector(".failure");
  Object.assign(failure, { hidden: Boolean(response?.ok), textContent: response?.ok ? "" : refusalIn(answer, response?.status) });
  if (!response?.ok) return holder.replaceChildren(cardOf(deciding[0])), false;
  const { state, decided } = JSON.parse(answer);
  for (const point of deciding) {
    point.entry.dataset.state = state;
    cardOf(point).querySelector(".decided").innerHTML = decided;
    cardOf(point).querySelector("form").hidden = true;
  }
  list.querySelector(".signed")?.remove();
  draw();
  return true;
}

/** `chooseClause(path, key)` is the reader's way to choose a clause. Resolves to what the reader may ask of the queue. */
export async function startQueue(chooseClause) {
  await show(list, list.dataset.url);
  points = [...list.querySelectorAll(".point")].map((entry) => ({ entry, spot: JSON.parse(entry.dataset.spot) }));
  for (const point of points) point.marks = marksOf(point);
  const keyed = (key) => points.find((point) => point.spot.key === key);
  const visit = (point) => point && goTo(point, chooseClause);
  const goOn = () => {
    const next = following(1, isOpen);
    if (next) visit(next);
    else bar.querySelector("a").focus();
  };

  async function act(point, verdict) {
    const form = cardOf(point).querySelector("form");
    if (!form || (verdict === "reopen" && isOpen(point))) return;
    chosen = point;
    if (verdict === "request") {
      form.hidden = false;
      form.elements.opinion.focus();
      form.querySelector("button").scrollIntoView({ block: "nearest" });
    } else if ((await save([point], verdict)) && verdict !== "reopen") goOn();
  }

  list.addEventListener("click", async ({ target }) => {
    visit(keyed(target.closest(".point")?.dataset.key));
    const question = target.dataset.acceptsRest;
    const rest = points.filter((point) => question && isOpen(point) && point.entry.parentElement.contains(target));
    if (rest.length && confirm(question.replace("#", rest.length)) && (await save(rest, "accept"))) goOn();
  });
  holder.addEventListener("click", ({ target }) => {
    const verdict = target.closest("[data-verdict]")?.dataset.verdict;
    if (verdict) act(keyed(target.closest("[data-key]").dataset.key), verdict);
  });
  holder.addEventListener("focusin", ({ target }) => {
    chosen = keyed(target.closest("[data-key]").dataset.key);
    draw();
  });
  holder.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (await save([chosen], "request", event.target)) goOn();
  });
  holder.addEventListener("keydown", (event) => {
    const form = event.target.form;
    if (!form || event.isComposing) return;
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
    if (event.key !== "Escape") return;
    event.stopPropagation();
    form.hidden = true;
    cardOf(chosen).focus();
  });
  bar.addEventListener("click", ({ target }) => {
    const step = Number(target.closest("[data-step]")?.dataset.step);
    if (step) visit(following(step));
  });
  bar.addEventListener("input", ({ target }) => remember("reviewer", target.value));
  bar.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.name && !event.isComposing) visit(chosen ?? following(1, isOpen));
  });
  document.addEventListener("keydown", (event) => {
    const isTyping = event.target.closest("input:not([type=checkbox]), textarea, select");
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey || !points.length) return;
    const key = event.key.toLowerCase();
    if (key === "j" || key === "k") visit(following(key === "j" ? 1 : -1));
    // A key that is held down must not decide on points that nobody has seen.
    else if (chosen && VERDICTS[key] && !event.repeat) act(chosen, VERDICTS[key]);
    else return;
    event.preventDefault();
  });

  const name = bar.querySelector("[name=reviewer]");
  if (name) name.value ||= recall("reviewer") ?? "";
  return {
    hasOpen: points.some(isOpen),
    startsAtOnce: "starts" in list.dataset,
    follow: (path, key) => present(keyed(key), path),
    open: (key) => visit(keyed(key) ?? following(1, isOpen)),
    keyAt: (element) => points.find((point) => point.marks.some((mark) => mark.contains(element)))?.spot.key,
  };
}
