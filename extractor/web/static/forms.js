// What every page's controls do. Each behaviour is asked for by a data- attribute.

import { HEADERS, prepare, refusalIn, remember, show, writingHeaders } from "./fragments.js";

const LONGEST_SELECTION = 300;

function on(type, selector, act) {
  const listener = (event) => {
    const element = event.target.closest?.(selector);
    if (element) act(element, event);
  };
  document.addEventListener(type, listener, true);
}

function withQuery(url, values) {
  const address = new URL(url, location);
  for (const [name, value] of Object.entries(values)) if (value) address.searchParams.set(name, value);
  return address;
}

on("submit", "form[method=post]", async (form, event) => {
  event.preventDefault();
  const body = new URLSearchParams(new FormData(form));
  const button = form.querySelector("button");
  button.disabled = true;
  if (body.get("reviewer")) remember("reviewer", body.get("reviewer"));
  const request = { method: "POST", headers: writingHeaders(), body };
  const response = await fetch(form.getAttribute("action"), request).catch(() => null);
  if (response?.ok) return goTo(new URL((await response.json()).location, location));
  const textContent = refusalIn(await response?.text(), response?.status);
  Object.assign(form.querySelector(".failure"), { textContent, hidden: false });
  button.disabled = false;
});

// A reload keeps the reader's place on the page.
function goTo(address) {
  if (address.pathname !== location.pathname) return location.assign(address);
  history.replaceState(null, "", address);
  location.reload();
}

on("click", "[data-shows]", async (button) => {
  const place = button.parentElement.querySelector("[data-shown]");
  const wasShown = button.ariaExpanded === "true";
  for (const each of button.parentElement.querySelectorAll("[data-shows]")) each.ariaExpanded = "false";
  if (wasShown) return place.replaceChildren();
  button.ariaExpanded = "true";
  const words = "takesSelection" in button.dataset && getSelection().toString().trim().slice(0, LONGEST_SELECTION);
  await show(place, withQuery(button.dataset.shows, { words }));
  place.scrollIntoView({ block: "nearest" });
});

on("change", "[data-reloads]", (select) => {
  const words = select.form.elements.words.value;
  show(select.closest("[data-shown]"), withQuery(select.dataset.reloads, { [select.name]: select.value, words }));
});

on("change", "[data-submits]", (control) => control.form.requestSubmit());

on("toggle", "details", (details) => details.open && prepare(details));

on("click", "[data-keeps-place]", (link) => {
  const address = new URL(location);
  address.searchParams.set("lang", link.lang);
  link.href = address;
});

on("click", "[data-copies]", async (control, event) => {
  event.preventDefault();
  await copy(control.dataset.copies || control.href);
  control.dataset.label ??= control.textContent;
  control.textContent = control.dataset.done;
  setTimeout(() => (control.textContent = control.dataset.label), 1500);
});

// Browsers keep the clipboard's interface from a page that comes from another machine without HTTPS.
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    const holder = Object.assign(document.createElement("textarea"), { value: text, className: "unseen" });
    document.body.append(holder);
    holder.select();
    document.execCommand("copy");
    holder.remove();
  }
}

async function offerNames(input) {
  const typed = input.value;
  const address = withQuery(document.body.dataset.fundNames, { name: typed });
  const response = await fetch(address, { headers: HEADERS }).catch(() => null);
  if (!response?.ok) return;
  const names = await response.json();
  if (input.value === typed) input.list.replaceChildren(...names.map((name) => new Option("", name)));
}
on("focusin", "input[list=fund-names]", offerNames);
on("input", "input[list=fund-names]", offerNames);

prepare(document);
document.querySelector(".source .sentence")?.scrollIntoView({ block: "center" });
