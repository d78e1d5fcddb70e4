"use strict";
// This links each field and finding to its words in the notice. Both carry the key of that span in `data-span`.
const notice = document.getElementById("notice");

function scrollWithin(element, fromTop = 1 / 3) {
  const pane = element.closest(".scrolls");
  const { top, height } = element.getBoundingClientRect();
  pane.scrollTop += top - pane.getBoundingClientRect().top - Math.max(0, pane.clientHeight - height) * fromTop;
}

function pick(key) {
  for (const mark of notice.querySelectorAll(".picked")) mark.classList.remove("picked");
  for (const pane of notice.querySelectorAll(".scrolls")) {
    const marks = pane.querySelectorAll(`[data-span~="${key}"]`);
    for (const mark of marks) mark.classList.add("picked");
    if (!marks.length) continue;
    // Words that were not found on the PDF's page can still be shown in its text.
    if (!notice.querySelector("rect.picked")) pane.closest("details")?.setAttribute("open", "");
    scrollWithin(pane.querySelector("rect.picked") ?? marks[0]);
  }
}

function showFirstError() {
  for (const pane of notice.querySelectorAll(".scrolls")) {
    const start = pane.closest("[data-start]")?.dataset.start;
    const [mark, subject] = [".failed, .differs", `[data-span~="${start}"]`].map((wanted) => pane.querySelector(wanted));
    if (mark ?? subject) scrollWithin(mark ?? subject, mark ? 1 / 3 : 0.02);
  }
  const error = notice.querySelector(".typo [data-span], .evidence [data-span], .findings .error [data-span]");
  if (error) pick(error.dataset.span);
}

notice.addEventListener("click", (event) => {
  const keys = event.target.closest("mark, rect")?.dataset.span.split(" ") ?? [];
  const field = keys.map((key) => notice.querySelector(`.fields [data-span="${key}"]`)).find(Boolean);
  field?.closest("details")?.setAttribute("open", "");
  (field ?? event.target.closest("button[data-span]"))?.focus();
});
notice.addEventListener("focusin", (event) => {
  if (event.target.dataset.span) pick(event.target.dataset.span);
});
addEventListener("keydown", (event) => {
  if (notice.hidden || event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input:not([type=checkbox], [type=radio]), select")) return;
  notice.querySelector(`[data-key="${CSS.escape(event.key)}"]`)?.click();
});
addEventListener("beforeprint", () => {
  for (const details of notice.querySelectorAll("details")) details.open = true;
});
showFirstError();
