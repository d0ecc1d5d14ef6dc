// Fetching parts of a page, and keeping small things between visits.

const MOST_AT_ONCE = 3;
const waiting = [];
const latestRequest = new WeakMap();
let running = 0;

export const HEADERS = { "x-requested-with": "workbench" };

export function writingHeaders() {
  return { ...HEADERS, "x-csrftoken": document.querySelector("meta[name=csrftoken]")?.content ?? "" };
}

/** The workbench refuses in JSON. Anything else is Datasette's refusal of a token from before a restart. */
export function refusalIn(body, status) {
  try {
    return JSON.parse(body).error;
  } catch {
    return status === 403 ? document.body.dataset.expired : document.body.dataset.unreachable;
  }
}

export function failure(text) {
  return Object.assign(document.createElement("span"), { className: "failure", role: "alert", textContent: text });
}

/** Fills `element` with the HTML at `url`, unless it has been asked for something else meanwhile. */
export async function show(element, url) {
  const request = Symbol();
  latestRequest.set(element, request);
  element.ariaBusy = "true";
  const response = await fetch(url, { headers: HEADERS }).catch(() => null);
  const body = await response?.text().catch(() => "");
  if (latestRequest.get(element) !== request) return;
  if (response?.ok) element.innerHTML = body;
  else element.replaceChildren(failure(refusalIn(body, response?.status)));
  element.ariaBusy = null;
  prepare(element);
}

/** Readies what has just come into the page. */
export function prepare(root) {
  for (const time of root.querySelectorAll("time[datetime]")) {
    time.title ||= time.textContent;
    // Swedish is the locale that writes 2024-02-01 15:00.
    time.textContent = new Date(time.dateTime).toLocaleString("sv-SE", { dateStyle: "short", timeStyle: "short" });
  }
  for (const input of root.querySelectorAll("input[name=reviewer]")) input.value ||= recall("reviewer") ?? "";
  for (const element of root.querySelectorAll("[data-load]")) {
    if (element.closest("details:not([open])")) continue;
    waiting.push([element, element.dataset.load]);
    element.ariaBusy = "true";
    delete element.dataset.load;
  }
  loadWaiting();
}

// A few at a time, so that a click is never queued behind a whole list of them.
function loadWaiting() {
  while (running < MOST_AT_ONCE && waiting.length) {
    running += 1;
    show(...waiting.shift()).finally(() => {
      running -= 1;
      loadWaiting();
    });
  }
}

// A browser may be set to refuse storage.
export function recall(name) {
  try {
    return localStorage.getItem(`tuoguan.${name}`);
  } catch {
    return null;
  }
}

export function remember(name, value) {
  try {
    localStorage.setItem(`tuoguan.${name}`, value);
  } catch {}
}
