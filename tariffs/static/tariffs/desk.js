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

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function filled(text, printed) {
  return text.split(/(\{\{|\}\}|\{[^{}]*\})/).map((piece, index) => {
    if (index % 2 === 0) return piece;
    if (piece === "{{" || piece === "}}") return piece[0];
    const figure = printed.get(piece.slice(1, -1).trim());
    return element(figure === undefined ? "del" : "mark", "", figure ?? piece);
  });
}

function showPreview(preview) {
  const printed = new Map(Object.entries(JSON.parse(document.getElementById("printed").textContent)));
  const lines = document.getElementById(preview.dataset.previewOf).value.split("\n").map((line) => {
    const [, margin, row] = line.match(/^(\s*)\|(.*\|.*)\|\s*$/) ?? [];
    if (!row) return element("div", "", ...filled(line, printed));
    const cells = row.split("|").map((cell) => element("span", "", ...filled(cell.trim(), printed)));
    return element("div", "cells", element("i", "", margin), ...cells);
  });
  preview.replaceChildren(...lines);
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
  document.querySelectorAll("[data-preview-of]").forEach(showPreview);
  document.querySelectorAll("[data-narrow]").forEach(narrow);
}

// On the window, so that site.js has put a clicked reference in the text by then.
window.addEventListener("click", ({ target }) => {
  if (target.closest("[data-add-row]")) addRow(target.closest("[data-rows]"));
  if (target.closest("[data-insert]")) refresh();
});
window.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("[data-narrow]")) event.preventDefault();
});
window.addEventListener("input", refresh);
refresh();
