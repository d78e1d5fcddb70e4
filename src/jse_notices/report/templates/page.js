"use strict";
const PAGE = 200;
const [list, notice, find, show, count, more] = ["list", "notice", "find", "show", "count", "more"].map((id) =>
  document.getElementById(id),
);
const rows = Array.from(document.getElementById("rows").rows, (element) => ({
  element,
  link: element.querySelector("a"),
  words: [...Array.from(element.cells, (cell) => cell.textContent), element.dataset.path].join(" ").toLowerCase(),
}));
let matching = rows;
let limit = PAGE;
let current = null;

// Only a page of rows is laid out at a time, which keeps thousands of them quick.
function paint() {
  const visible = new Set(matching.slice(0, limit));
  for (const row of rows) {
    if (row.element.hidden === visible.has(row)) row.element.hidden = !visible.has(row);
  }
  count.textContent = matching.length ? `Showing ${visible.size} of ${matching.length}` : "Nothing matches";
  more.hidden = matching.length <= limit;
}

function filter() {
  const words = find.value.toLowerCase().split(/\s+/);
  const wanted = ({ dataset }) => !show.value || (show.value === "person" ? "person" in dataset : dataset.status === show.value);
  matching = rows.filter((row) => wanted(row.element) && words.every((word) => row.words.includes(word)));
  limit = PAGE;
  paint();
}

function focusRow(row) {
  limit = Math.max(limit, matching.indexOf(row) + 1);
  paint();
  row.link.focus();
}

function route() {
  const stored = document.getElementById(`n${location.hash.slice(1)}`);
  const isNotice = stored?.tagName === "SCRIPT";
  list.hidden = isNotice;
  notice.hidden = !isNotice;
  if (!isNotice) {
    if (current) focusRow(current);
    return;
  }
  current = rows.find((row) => row.link.hash === location.hash);
  notice.innerHTML = stored.textContent; // Escaped by the template engine.
  notice.focus();
  scrollTo(0, 0);
  const reason = notice.querySelector(".findings .error [data-k]");
  if (reason) pick(reason.dataset.k);
}

function pick(key) {
  for (const mark of notice.querySelectorAll(".picked")) mark.classList.remove("picked");
  const marks = notice.querySelectorAll(`mark[data-k~="${key}"]`);
  for (const mark of marks) mark.classList.add("picked");
  const source = notice.querySelector(".source");
  if (marks.length) source.scrollTop += marks[0].getBoundingClientRect().top - source.getBoundingClientRect().top - source.clientHeight / 3;
}

function step(by) {
  const from = list.hidden ? current : matching.find((row) => row.link === document.activeElement);
  const row = matching[from ? matching.indexOf(from) + by : 0];
  if (!row) return;
  if (list.hidden) location.hash = row.link.hash;
  else focusRow(row);
}

find.addEventListener("input", filter);
show.addEventListener("change", filter);
more.addEventListener("click", () => {
  const next = matching[limit];
  limit += PAGE;
  focusRow(next);
});
list.addEventListener("click", (event) => {
  const row = event.target.closest("tbody tr");
  if (row && !event.target.closest("a") && !String(getSelection())) row.querySelector("a").click();
});
notice.addEventListener("click", (event) => {
  const by = event.target.closest("[data-step]")?.dataset.step;
  if (by) step(Number(by));
  const keys = event.target.closest("mark")?.dataset.k.split(" ") ?? [];
  const field = keys.map((key) => notice.querySelector(`.fields [data-k="${key}"]`)).find(Boolean);
  field?.closest("details")?.setAttribute("open", "");
  (field ?? event.target.closest("button[data-k]"))?.focus();
});
notice.addEventListener("focusin", (event) => {
  if (event.target.matches("button[data-k]")) pick(event.target.dataset.k);
});
addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target === show) return;
  const typing = event.target === find;
  const arrows = list.hidden ? {} : { ArrowDown: 1, ArrowUp: -1 };
  const by = (typing ? { ArrowDown: 1, Enter: 1 } : { j: 1, k: -1, ...arrows })[event.key];
  if (by) step(by);
  else if (event.key === "Escape" && list.hidden) location.hash = "";
  else if (event.key === "/" && !typing && !list.hidden) find.focus();
  else return;
  event.preventDefault();
});
addEventListener("beforeprint", () => {
  for (const details of notice.querySelectorAll("details")) details.open = true;
  if (list.hidden) return;
  limit = rows.length;
  paint();
});
addEventListener("afterprint", filter);
addEventListener("hashchange", route);
filter();
route();
