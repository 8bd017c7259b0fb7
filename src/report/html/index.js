// Sorts and filters the index. Without it, the page shows everything, worst first.
const form = document.querySelector(".filters");
const body = document.querySelector("#index tbody");
const headings = [...document.querySelectorAll("#index thead th")];
const rows = [...(body?.rows ?? [])];

function filter() {
  const { severity, rule, shown } = form.elements;
  const matches = ({ dataset }) =>
    (!severity.value || dataset.severity === severity.value) && (!rule.value || dataset.rule === rule.value);
  for (const row of rows) {
    const article = document.getElementById(row.dataset.document);
    const findings = [...(article?.querySelectorAll(".finding") ?? [])];
    for (const finding of findings) finding.hidden = !matches(finding);
    row.hidden = Boolean(severity.value || rule.value) && !findings.some(matches);
    if (article) article.hidden = row.hidden;
  }
  shown.value = `${rows.filter((row) => !row.hidden).length} of ${rows.length} files shown`;
}

function sortBy(heading) {
  // Counts start with the largest, words with A.
  const current = heading.getAttribute("aria-sort");
  const descending = current ? current === "ascending" : heading.classList.contains("number");
  for (const other of headings) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", descending ? "descending" : "ascending");

  const words = new Intl.Collator("en", { numeric: true });
  const compare = (a, b) =>
    "value" in a.dataset ? a.dataset.value - b.dataset.value : words.compare(a.textContent, b.textContent);
  const column = heading.cellIndex;
  const sorted = [...rows].sort((a, b) => (descending ? -1 : 1) * compare(a.cells[column], b.cells[column]));
  for (const row of sorted) body.append(row);
}

for (const heading of headings) heading.addEventListener("click", () => sortBy(heading));
if (form) {
  form.addEventListener("change", filter);
  window.addEventListener("pageshow", filter);
  form.hidden = false;
}
