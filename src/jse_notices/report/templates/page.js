// This shows either the list or one notice, as the address's fragment says. It runs after list.js and notice.js.
let current = null;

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
  notice.innerHTML = stored.textContent; // The template engine has escaped the notice's own text.
  notice.focus();
  scrollTo(0, 0);
  showFirstError();
}

notice.addEventListener("click", (event) => {
  const by = { j: 1, k: -1 }[event.target.dataset.key];
  const row = by && matching[matching.indexOf(current) + by];
  if (row) location.hash = row.link.hash;
});
addEventListener("hashchange", route);
route();
