"use strict";
// This filters the list of notices, and moves through it by keyboard.
const PAGE = 200;
const [list, find, show, count, more] = ["list", "find", "show", "count", "more"].map((id) => document.getElementById(id));
const rows = Array.from(document.getElementById("rows").rows, (element) => ({
  element,
  link: element.querySelector("a"),
  words: [...Array.from(element.cells, (cell) => cell.textContent), element.dataset.find].join(" ").toLowerCase(),
}));
let matching = rows;
let limit = PAGE;

// Only a page of rows is laid out at a time, which keeps thousands of them quick.
function showRows() {
  const visible = new Set(matching.slice(0, limit));
  for (const row of rows) {
    if (row.element.hidden === visible.has(row)) row.element.hidden = !visible.has(row);
  }
  count.textContent = matching.length ? `Showing ${visible.size} of ${matching.length}` : "Nothing matches";
  more.hidden = matching.length <= limit;
}

function filter() {
  const words = find.value.toLowerCase().split(/\s+/);
  const wanted = ({ dataset }) => !show.value || [dataset.state, dataset.fault].includes(show.value);
  matching = rows.filter((row) => wanted(row.element) && words.every((word) => row.words.includes(word)));
  limit = PAGE;
  showRows();
}

function focusRow(row) {
  limit = Math.max(limit, matching.indexOf(row) + 1);
  showRows();
  row.link.focus();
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
addEventListener("keydown", (event) => {
  if (list.hidden || event.ctrlKey || event.metaKey || event.altKey) return;
  const typing = event.target.matches("input, select");
  const by = (event.target === find ? { ArrowDown: 1, Enter: 1 } : typing ? {} : { j: 1, k: -1, ArrowDown: 1, ArrowUp: -1 })[event.key];
  if (by) {
    const from = matching.findIndex((row) => row.link === document.activeElement);
    const row = matching[from < 0 ? 0 : from + by];
    if (row) focusRow(row);
  } else if (event.key === "/" && !typing) find.focus();
  else return;
  event.preventDefault();
});
addEventListener("beforeprint", () => {
  limit = list.hidden ? limit : rows.length;
  showRows();
});
addEventListener("afterprint", filter);
filter();
