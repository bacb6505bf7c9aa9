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

// The admin's scripts draw these with no name for a screen reader, at times of their own.
function nameWidgets() {
  for (const box of document.querySelectorAll(".select2-selection__rendered:not([aria-label])")) {
    const label = box.closest(".select2").previousElementSibling.labels[0];
    label.id ||= `${box.id}-label`;
    box.setAttribute("aria-label", label.textContent);
    box.parentElement.setAttribute("aria-labelledby", label.id);
  }
  for (const icon of document.querySelectorAll("span.help-tooltip:not([role])")) icon.setAttribute("role", "img");
}

if (document.body.matches(".change-form")) {
  new MutationObserver(nameWidgets).observe(document.body, { childList: true, subtree: true });
  nameWidgets();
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
