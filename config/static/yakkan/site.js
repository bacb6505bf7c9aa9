"use strict";

async function followProgress(box) {
  try {
    const response = await fetch(box.dataset.progress);
    const { done, total, finished } = await response.json();
    if (finished) return location.reload();
    if (total) {
      Object.assign(box.querySelector("progress"), { max: total, value: done });
      box.querySelector("output").textContent = `${Math.floor((100 * done) / total)}%`;
    }
  } catch {
    // The server may be restarting; the work goes on without this page.
  }
  setTimeout(followProgress, 700, box);
}

function insertAtCursor(field, text) {
  field.setRangeText(text, field.selectionStart, field.selectionEnd, "end");
  field.focus();
}

document.querySelectorAll("[data-progress]").forEach(followProgress);

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-print]")) window.print();
  const inserter = target.closest("[data-insert]");
  if (inserter) insertAtCursor(document.getElementById(inserter.dataset.into), inserter.dataset.insert);
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-go]")) location.search = target.value;
});
