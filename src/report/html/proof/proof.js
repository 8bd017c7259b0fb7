// Shows how a picked figure was checked. A document's marks are one stop for the Tab key, and the arrows move among them.

/**
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
function elements(parent, selector) {
  return [...parent.querySelectorAll(selector)].filter((element) => element instanceof HTMLElement);
}

/**
 * The nearest mark in a line above (-1) or below (1).
 * @param {HTMLElement} from
 * @param {number} direction
 * @param {HTMLElement[]} marks
 * @returns {HTMLElement | undefined}
 */
function markBeyond(from, direction, marks) {
  const start = from.getBoundingClientRect();
  const beyond = marks
    .map((mark) => ({ mark, box: mark.getBoundingClientRect() }))
    .map(({ mark, box }) => ({ mark, down: direction * (box.top - start.top), across: Math.abs(box.left - start.left) }))
    .filter(({ down }) => down > start.height / 2);
  return beyond.sort((a, b) => a.down + a.across / 2 - (b.down + b.across / 2))[0]?.mark;
}

/** @param {HTMLElement} proof */
function enablePicking(proof) {
  const marks = elements(proof, "button.mark");
  const doubtful = elements(proof, "button.wrong, button.material");
  const [panel, hint, about, next] = [".picked", ".hint", ".about", ".next"].map((name) => elements(proof, name)[0]);
  if (!panel || !hint || !about || !next) return;
  let picked = -1;

  /** @param {HTMLElement} mark */
  const pick = (mark) => {
    picked = marks.indexOf(mark);
    const inputs = (mark.dataset.inputs ?? "").split(" ");
    for (const other of marks) {
      other.tabIndex = other === mark ? 0 : -1;
      other.classList.toggle("current", other === mark);
      other.classList.toggle("feeds", inputs.includes(other.dataset.id ?? "none"));
    }
    for (const slot of elements(about, "[data-slot]")) {
      slot.textContent = mark.dataset[slot.dataset.slot ?? ""] ?? "";
    }
    about.className = `about ${mark.classList[1]}`;
    [hint.hidden, about.hidden] = [true, false];
  };

  /** @type {Record<string, (mark: HTMLElement) => HTMLElement | undefined>} */
  const moves = {
    ArrowLeft: () => marks[picked - 1],
    ArrowRight: () => marks[picked + 1],
    ArrowUp: (mark) => markBeyond(mark, -1, marks),
    ArrowDown: (mark) => markBeyond(mark, 1, marks),
    Home: () => marks[0],
    End: () => marks.at(-1),
  };

  /** @param {HTMLElement | undefined} mark */
  const goTo = (mark) => {
    if (!mark) return;
    pick(mark);
    mark.focus();
  };

  for (const [index, mark] of marks.entries()) {
    mark.tabIndex = index === 0 ? 0 : -1;
    mark.addEventListener("focus", () => pick(mark));
    mark.addEventListener("click", () => goTo(mark));
    mark.addEventListener("keydown", (event) => {
      const move = moves[event.key];
      if (!move || event.altKey) return;
      event.preventDefault();
      goTo(move(mark));
    });
  }
  next.hidden = doubtful.length === 0;
  next.addEventListener("click", () => {
    const mark = doubtful.find((other) => marks.indexOf(other) > picked) ?? doubtful[0];
    if (!mark) return;
    pick(mark);
    mark.scrollIntoView({ block: "center", inline: "center" });
  });
  panel.hidden = false;
}

for (const proof of elements(document, ".proof")) enablePicking(proof);
