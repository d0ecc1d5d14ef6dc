// Sends the chosen tables and shows the results. The server keeps nothing, so a download sends them again.

import { failure, refusalIn, writingHeaders } from "./fragments.js";

const form = document.querySelector("#holdings");
const results = document.querySelector("#tested");
let tested;

/** Read at once, so that a download is of what is shown even if the file is edited meanwhile. */
async function entered() {
  const files = ["holdings", "securities"].map((name) => form.elements[name].files[0]).filter(Boolean);
  if (files.reduce((sum, file) => sum + file.size, 0) > form.dataset.mostBytes) throw new Error(form.dataset.tooLarge);
  const query = [...new FormData(form)].map(([name, value]) => [name, value.name ?? value]);
  const body = new Blob(await Promise.all(files.map((file) => file.arrayBuffer())));
  return { query: [...query, ["size", files[0].size]], body };
}

async function send(url, { query, body }) {
  const address = new URL(url, location);
  for (const [name, value] of query) address.searchParams.append(name, value);
  const response = await fetch(address, { method: "POST", headers: writingHeaders(), body }).catch(() => null);
  if (!response?.ok) throw new Error(refusalIn(await response?.text(), response?.status));
  return response;
}

async function pressing(button, work) {
  button.disabled = true;
  results.querySelector(".failure")?.remove();
  await work().catch((error) => results.prepend(failure(error.message)));
  button.disabled = false;
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  results.replaceChildren();
  pressing(form.querySelector("button"), async () => {
    tested = await entered();
    results.innerHTML = await (await send(form.dataset.results, tested)).text();
  });
});

results.addEventListener("click", ({ target }) => {
  if (!target.dataset.downloads) return;
  pressing(target, async () => {
    const response = await send(target.dataset.downloads, tested);
    const download = decodeURIComponent(response.headers.get("content-disposition").split("''")[1]);
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
});
