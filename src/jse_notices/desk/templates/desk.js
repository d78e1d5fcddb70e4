"use strict";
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
  dialog.querySelector("[autofocus], button")?.focus();
});
dialog.addEventListener("keydown", (event) => event.stopPropagation());
addEventListener("click", (event) => {
  if (event.target.matches("[data-reload]")) location.reload();
  if (event.target.matches("[data-cancel]")) dialog.open ? dialog.close() : history.back();
});
