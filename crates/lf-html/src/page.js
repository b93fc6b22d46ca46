
"use strict";

// Unfolds an element and all that holds it.
function reveal(id) {
  const element = document.getElementById(id);
  for (let at = element; at; at = at.parentElement) if (at.tagName === "DETAILS") at.open = true;
  return element;
}

function visit(id) {
  const element = reveal(id);
  element?.querySelector(":scope > summary")?.focus({ preventScroll: true });
  element?.scrollIntoView();
}

async function copy(button) {
  const caption = (button.dataset.caption ??= button.textContent);
  try {
    await navigator.clipboard.writeText(button.dataset.latex);
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = caption), 1500);
  } catch {
    // Without a clipboard, the text is offered for copying by hand.
    const box = button.parentElement.querySelector("textarea") ?? document.createElement("textarea");
    box.value = button.dataset.latex;
    box.ariaLabel = "LaTeX";
    button.after(box);
    box.focus();
    box.select();
  }
}

addEventListener("click", (event) => {
  const control = event.target.closest("a[href^='#'], button");
  if (!control) return;
  if (control.matches("a")) {
    const id = control.getAttribute("href").slice(1);
    [id, ...(control.dataset.also?.split(" ") ?? [])].forEach(reveal);
    // The browser's own jump comes first, and takes the focus away.
    setTimeout(() => visit(id));
  } else if (control.matches(".label")) {
    control.ariaExpanded = !control.closest(".tree").classList.toggle("folded");
  } else if (control.matches(".copy")) {
    copy(control);
  } else if (control.matches(".unfold")) {
    const cases = [...control.closest("details").querySelectorAll(".case")];
    const unfold = cases.some((one) => !one.open);
    cases.forEach((one) => (one.open = unfold));
    control.textContent = unfold ? "Fold all cases" : "Unfold all cases";
  }
});
addEventListener("hashchange", () => visit(location.hash.slice(1)));
// The playground shows a report in a frame, and says which claim to go to.
addEventListener("message", (event) => parent !== window && event.source === parent && visit(event.data));
if (location.hash) visit(location.hash.slice(1));

// A grid is one stop for the Tab key, and the arrow keys move within it.
const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };
for (const grid of document.querySelectorAll(".grid")) {
  grid.querySelectorAll("a").forEach((link, at) => (link.tabIndex = at ? -1 : 0));
  grid.addEventListener("keydown", (event) => {
    const step = STEPS[event.key];
    const from = event.target.closest("td");
    if (!step || !from || event.altKey || event.metaKey) return;
    event.preventDefault();
    let [row, column] = [from.parentElement.rowIndex, from.cellIndex];
    for (let cell; (cell = grid.rows[(row += step[0])]?.cells[(column += step[1])]); ) {
      const link = cell.querySelector("a");
      if (!link) continue;
      [event.target.tabIndex, link.tabIndex] = [-1, 0];
      return link.focus();
    }
  });
}

// Paper neither unfolds nor scrolls.
const PAPER_WIDTH = 680;
let unfoldedForPrint = [];
addEventListener("beforeprint", () => {
  unfoldedForPrint = [...document.querySelectorAll("details:not([open]), .folded")];
  for (const one of unfoldedForPrint) one.matches("details") ? (one.open = true) : one.classList.remove("folded");
  const pictures = [...document.querySelectorAll(".beside, .grid, .graph")];
  pictures.forEach((picture) => picture.style.removeProperty("--fit"));
  const widths = pictures.map((picture) => picture.getBoundingClientRect().width);
  pictures.forEach((picture, at) => picture.style.setProperty("--fit", Math.min(1, PAPER_WIDTH / widths[at])));
});
addEventListener("afterprint", () => {
  for (const one of unfoldedForPrint) one.matches("details") ? (one.open = false) : one.classList.add("folded");
});
