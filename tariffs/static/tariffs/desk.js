"use strict";

function addRow(table) {
  const total = table.querySelector("[name$=-TOTAL_FORMS]");
  const body = table.querySelector("tbody");
  body.insertAdjacentHTML("beforeend", table.querySelector("template").innerHTML.replaceAll("__prefix__", total.value++));
  body.lastElementChild.querySelector("input").focus();
}

// A price names its time band and season: offer those that are on the page now.
function offerNames(list) {
  const fields = document.querySelectorAll(`[data-rows=${list.dataset.names}] td:first-child input`);
  const names = [...[...fields].map((field) => field.value), list.dataset.also].filter(Boolean);
  list.replaceChildren(...names.map((name) => new Option(name)));
}

function narrow(search) {
  const words = search.value.toLowerCase().split(/\s+/);
  for (const item of document.querySelectorAll(search.dataset.narrow)) {
    const text = `${item.title} ${item.textContent}`.toLowerCase();
    item.hidden = !words.every((word) => text.includes(word));
  }
}

function refresh() {
  document.querySelectorAll("[data-names]").forEach(offerNames);
  document.querySelectorAll("[data-narrow]").forEach(narrow);
}

window.addEventListener("click", ({ target }) => {
  if (target.closest("[data-add-row]")) addRow(target.closest("[data-rows]"));
});
window.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("[data-narrow]")) event.preventDefault();
});
window.addEventListener("input", refresh);
refresh();
