// The library's ticks, which last across its pages and filters for as long as the tab is open.

const KEY = `tuoguan.ticked.${location.pathname}`;
// Up to here the funds go into the address one by one, in the order of their ticks.
const MOST_NAMED = 6;
const ticked = new Set(stored());

// A browser may be set to refuse storage. The ticks then last for one page.
function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(KEY)) ?? [];
  } catch {
    return [];
  }
}

function store() {
  try {
    sessionStorage.setItem(KEY, JSON.stringify([...ticked]));
  } catch {}
}

const idsIn = (list) => list.split(" ").filter(Boolean).map(Number);

/** As fund_ranges.py reads it: 1-40,45. */
function asRanges(ids) {
  const runs = [];
  for (const id of [...ids].sort((a, b) => a - b)) {
    if (runs.at(-1)?.at(-1) === id - 1) runs.at(-1)[1] = id;
    else runs.push([id]);
  }
  return runs.map((run) => run.join("-")).join(",");
}

function draw() {
  const form = document.querySelector("#chosen");
  if (!form) return;
  const held = new Set(idsIn(form.dataset.held));
  for (const id of ticked) if (!held.has(id)) ticked.delete(id);
  store();
  for (const box of document.querySelectorAll(".funds [name=fund]")) box.checked = ticked.has(Number(box.value));
  const all = document.querySelector("[data-ticks]");
  const listed = all ? idsIn(all.dataset.ticks) : [];
  const among = listed.filter((id) => ticked.has(id)).length;
  if (all) Object.assign(all, { checked: among === listed.length, indeterminate: among > 0 && among < listed.length });
  form.querySelector(".ticked").hidden = !ticked.size;
  form.querySelector("output").value = ticked.size;
  form.querySelector(".unlisted").hidden = among === ticked.size;
}

document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-ticks], .funds [name=fund]")) return;
  for (const id of idsIn(target.dataset.ticks ?? target.value)) ticked[target.checked ? "add" : "delete"](id);
  draw();
});

document.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-unticks]")) return;
  ticked.clear();
  draw();
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  const isFilteredByName = new URLSearchParams(location.search).get("name");
  const listed = idsIn(document.querySelector("[data-ticks]")?.dataset.ticks ?? "");
  const ids = ticked.size || !isFilteredByName ? [...ticked] : listed;
  if (form.id !== "chosen" || !ids.length) return;
  event.preventDefault();
  const values = ids.length > MOST_NAMED ? [asRanges(ids)] : ids;
  location.assign(`${form.action}?${values.map((value) => `fund=${value}`).join("&")}`);
});

// Also when the browser goes back to the page, and when an upload has replaced the list.
addEventListener("pageshow", () => {
  ticked.clear();
  for (const id of stored()) ticked.add(id);
  draw();
});
new MutationObserver(draw).observe(document.querySelector("main"), { childList: true });
draw();
