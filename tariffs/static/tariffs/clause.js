"use strict";

const editor = document.querySelector(".clause-editor");
const form = editor.closest("form");
const text = document.getElementById(editor.dataset.text);
const preview = editor.querySelector("[data-preview]");
const outline = document.getElementById("outline");
const current = outline.querySelector(".current");
let asked = 0;
let waiting;
let isEdited = false;

// The server draws the preview, so that it cannot differ from the documents.
async function showPreview() {
  const own = ++asked;
  const response = await fetch(preview.dataset.preview, { method: "POST", body: new FormData(form) });
  const html = await response.text();
  if (own !== asked || !response.ok || response.redirected) return;
  preview.innerHTML = html;
  current?.querySelector("div").replaceChildren(preview.querySelector("template").content);
}

function edited() {
  isEdited = true;
  clearTimeout(waiting);
  waiting = setTimeout(showPreview, 250);
}

function startItem(sample) {
  const typed = [...text.value.matchAll(/\{#\S+ (\d+)/g)].map((match) => Number(match[1]));
  const key = 1 + Math.max(editor.dataset.lastItem, ...typed);
  editor.dataset.lastItem = key;
  const flag = document.getElementById("item-branch").checked ? "|branch" : "";
  const line = text.value.slice(0, text.selectionStart).split("\n").pop();
  insertAtCursor(text, `${line.trim() ? "\n" : ""}{#${sample} ${key}${flag}} `);
}

function cite(name) {
  const reading = document.getElementById("citing").value;
  insertAtCursor(text, `{@${name}${reading && "|"}${reading}}`);
}

async function showItems({ target }) {
  const clause = target.parentElement;
  if (!target.open || clause === current) return;
  const response = await fetch(`${outline.dataset.items}?key=${encodeURIComponent(clause.dataset.key)}`);
  if (response.ok && !response.redirected) target.querySelector("div").innerHTML = await response.text();
}

// On the window, so that site.js has put a clicked figure in the text by then.
window.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-item], [data-cite], [data-insert]");
  if (button?.dataset.item) startItem(button.dataset.item);
  if (button?.dataset.cite) cite(button.dataset.cite);
  if (button) edited();
});
form.addEventListener("input", ({ target }) => target.name && edited());
form.addEventListener("submit", () => (isEdited = false));
window.addEventListener("beforeunload", (event) => isEdited && event.preventDefault());
outline.addEventListener("toggle", showItems, true);
if (current) {
  current.querySelector("details").open = true;
  outline.scrollTop = current.offsetTop - outline.clientHeight / 2;
}
showPreview();
