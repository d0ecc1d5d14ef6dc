// Sends the chosen files one after another, so that versions arrive in order, and shows what became of each.

import { failure, prepare, refusalIn, writingHeaders } from "./fragments.js";

const area = document.querySelector("#upload");
let queue = Promise.resolve();
let unfinished = 0;

function make(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

function add(files) {
  const byName = new Intl.Collator("zh", { numeric: true });
  const standing = area.querySelector("select").value;
  const stem = (file) => file.name.replace(/\.[^.]*$/, "");
  for (const file of [...files].sort((one, other) => byName.compare(stem(one), stem(other)))) {
    const row = make("div", { className: "outcome" });
    const stage = make("span", { className: "tag", textContent: area.dataset.waiting });
    row.append(stage, make("span", { className: "file", textContent: file.name }));
    area.querySelector(".uploads").append(row);
    unfinished += 1;
    queue = queue.then(() => send(file, standing, row, stage)).then(finished);
  }
}

async function send(file, standing, row, stage) {
  const refuse = (text) => {
    Object.assign(stage, { className: "tag refused", textContent: area.dataset.refused });
    row.append(failure(text));
  };
  if (file.size > area.dataset.mostBytes) return refuse(area.dataset.tooLarge);
  const bar = row.appendChild(make("progress", { value: 0 }));
  const request = new XMLHttpRequest();
  request.open("POST", `${area.dataset.url}?${new URLSearchParams({ name: file.name, as: standing })}`);
  for (const header of Object.entries(writingHeaders())) request.setRequestHeader(...header);
  stage.textContent = area.dataset.sending;
  request.upload.onprogress = (event) => (bar.value = event.loaded / (event.total || 1));
  request.upload.onload = () => {
    stage.textContent = area.dataset.reading;
    bar.removeAttribute("value");
  };
  await new Promise((resolve) => {
    request.onloadend = resolve;
    request.send(file);
  });
  bar.remove();
  if (request.status === 200) row.outerHTML = request.responseText;
  else refuse(refusalIn(request.responseText, request.status));
}

async function finished() {
  unfinished -= 1;
  const response = unfinished ? null : await fetch(location).catch(() => null);
  if (!response?.ok) return;
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const fresh of page.querySelectorAll("[data-refreshed]")) {
    document.querySelector(`[data-refreshed=${fresh.dataset.refreshed}]`).replaceWith(fresh);
    prepare(fresh);
  }
}

area.querySelector("input").addEventListener("change", ({ target }) => {
  add(target.files);
  target.value = "";
});
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    area.classList.toggle("dragging", type === "dragover");
    if (type === "drop") add(event.dataTransfer.files);
  });
}
addEventListener("beforeunload", (event) => unfinished && event.preventDefault());
