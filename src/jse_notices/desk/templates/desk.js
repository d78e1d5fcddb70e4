"use strict";
// This sends the desk's forms, and runs the queue's tick boxes and keys.
const dialog = document.querySelector("dialog");

// Previews and refusals open over the page, so that the notice stays in sight and nothing typed is lost.
addEventListener("submit", async (event) => {
  const form = event.target;
  if (form.method !== "post") return;
  event.preventDefault();
  if (form.inert) return;
  const body = new URLSearchParams(new FormData(form, event.submitter));
  form.inert = true; // A second click must not save twice.
  try {
    const response = await fetch(form.getAttribute("action"), { method: "POST", body });
    const next = response.headers.get("Location");
    if (next) return location.assign(next);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    dialog.replaceChildren(...(page.querySelector("main") ?? page.body).childNodes);
  } catch {
    dialog.textContent = "The desk does not answer. Start `review serve` again, and see under Log what was saved.";
  }
  form.inert = false;
  if (!dialog.open) dialog.showModal();
  // A long list must be read from its top, so the focus goes to Save only where the whole preview is in sight.
  const isWhole = dialog.scrollHeight <= dialog.clientHeight;
  const first = isWhole ? (dialog.querySelector("[autofocus]") ?? dialog.querySelector(".main")) : dialog.querySelector("h1");
  first?.focus();
  dialog.scrollTop = 0;
});

// A key that is held down must not answer a question and then save the answer.
dialog.addEventListener("keydown", (event) => {
  event.stopPropagation();
  if (event.repeat && event.key === "Enter") event.preventDefault();
});

addEventListener("click", (event) => {
  const { target } = event;
  // The second half of a double click on an answer could land on the preview's Save button.
  if (event.detail > 1 && target.matches("dialog .main")) event.preventDefault();
  if (target.matches("[data-reload]")) location.reload();
  if (target.matches("[data-cancel]")) dialog.open ? dialog.close() : history.back();
  if (target.matches("[data-reason]")) target.form.elements.reason.value = target.textContent;
});

addEventListener("change", ({ target }) => {
  const all = target.form?.querySelector("[data-tick-all]");
  if (!all) return;
  const boxes = [...target.form.querySelectorAll("[name=record]")];
  if (target === all) for (const box of boxes) box.checked = all.checked;
  const count = boxes.filter((box) => box.checked).length;
  all.checked = count === boxes.length;
  all.indeterminate = count > 0 && !all.checked;
  target.form.querySelector("[data-ticked]").textContent = `${count || "None"} ticked`;
  for (const button of target.form.querySelectorAll("button")) button.disabled = !count;
});

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input:not([type=checkbox]), select")) return;
  const links = [...document.querySelectorAll(".queue .open a")];
  const step = { j: 1, k: -1 }[event.key];
  if (step) links[Math.max(links.indexOf(document.activeElement) + step, 0)]?.focus();
  if (event.key === "/") {
    document.querySelector("[type=search]").focus();
    event.preventDefault();
  }
});
