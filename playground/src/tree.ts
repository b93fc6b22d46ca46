// A derivation whose formulas are buttons.

import { button, type Child, centre, fill, MOST_MARKUP, make, math, show } from "./dom";
import type { Html, Step } from "./protocol";

/** A browser lays out only so much at once. What lies beyond is a click away. */
const MOST_STEPS = 400;
const MOST_HEIGHT = 50;
const MOST_FORMULAS = 200;

export type Pick = (step: number, formula: number | null, from: HTMLElement) => void;

export class Tree {
  private steps: Step[] = [];
  /** The way from the conclusion to the step that is drawn lowest. It outlasts edits above that. */
  private path: number[] = [];
  private shown = new Set<number>();

  constructor(
    private readonly element: HTMLElement,
    private readonly pick: Pick,
  ) {
    element.addEventListener("keydown", (event) => this.move(event));
  }

  draw(steps: Step[]): void {
    if (this.steps.length === 0) this.path = [];
    this.steps = steps;
    let root: number | undefined = steps.length - 1;
    for (const turn of this.path) root = root === undefined ? root : steps[root]?.premises[turn];
    if (root === undefined) [root, this.path] = [steps.length - 1, []];
    this.shown = this.nearest(root);
    const back = button("", () => this.zoom([]), "Back to the conclusion");
    const trees = make("div", "trees", this.branch(root, this.path, true));
    const scroll = make("div", "scroll", trees);
    show(this.element, scroll, this.path.length > 0 && back);
    centre(trees.querySelector(".unproved") ?? trees.querySelector(":scope > .tree > .step"));
  }

  /** The first open sequent that is not left of this step. */
  openFrom(step: number): HTMLElement | null {
    const open = [...this.element.querySelectorAll<HTMLElement>(".unproved")];
    const next = open.find((own) => Number(own.dataset.step) >= step) ?? open[0];
    return next?.querySelector(".formula") ?? next?.querySelector(".by") ?? null;
  }

  private zoom(path: number[]): void {
    this.path = path;
    this.draw(this.steps);
    this.element.querySelector<HTMLElement>(".trees > .tree > .step > .by")?.focus();
  }

  private nearest(root: number): Set<number> {
    const shown = new Set<number>();
    let [level, markup] = [[root], 0];
    for (let height = 0; height < MOST_HEIGHT && level.length > 0; height++) {
      for (const at of level) markup += this.steps[at]?.piecesHtml.join("").length ?? 0;
      const isFull = shown.size + level.length > MOST_STEPS || markup > MOST_MARKUP / 10;
      if (isFull && height > 0) break;
      for (const at of level) shown.add(at);
      level = level.flatMap((at) => this.steps[at]?.premises ?? []);
    }
    return shown;
  }

  /** Labels hang outside their tree. This is the room for them on its right, in characters. */
  private overhang(at: number | undefined): number {
    const step = at !== undefined && this.shown.has(at) ? this.steps[at] : undefined;
    return step ? Math.max(step.name.length, 2, this.overhang(step.premises.at(-1))) : 0;
  }

  private branch(at: number, path: number[], needsRoom: boolean): Child {
    const step = this.steps[at];
    if (step === undefined) return null;
    if (!this.shown.has(at)) {
      const more = button("", () => this.zoom(path), "⋮");
      more.ariaLabel = more.title = "Show what stands above";
      return make("div", "tree", more);
    }
    const above = step.premises.map((premise, turn) =>
      this.branch(premise, [...path, turn], turn + 1 < step.premises.length),
    );
    const tree = make("div", "tree", make("div", "above", ...above), this.line(at, step));
    if (needsRoom) tree.style.setProperty("--label", `${this.overhang(at) + 1}`);
    return tree;
  }

  private line(at: number, step: Step): HTMLElement {
    const isOpen = step.by === "open";
    const piece = (html: Html, position: number): HTMLElement => {
      if (position % 2 === 0) return math(html);
      const own = button("formula", () => this.pick(at, position >> 1, own));
      own.tabIndex = isOpen ? 0 : -1;
      return fill(own, html);
    };
    const pieces = step.piecesHtml.slice(0, 2 * MOST_FORMULAS).map(piece);
    const rest = math(step.piecesHtml.slice(2 * MOST_FORMULAS).join("") as Html);
    const label = button("by", () => this.pick(at, null, label), isOpen ? "?" : step.name);
    label.title = isOpen ? "All that applies to this sequent" : `${step.name}: change this step`;
    label.ariaLabel = label.title;
    label.tabIndex = isOpen || at === this.steps.length - 1 ? 0 : -1;
    const line = make("div", `step ${isOpen ? "unproved" : step.by}`, ...pieces, rest, label);
    line.dataset.step = `${at}`;
    return line;
  }

  /** Tab visits the open sequents, and the arrow keys go anywhere. */
  private move(event: KeyboardEvent): void {
    const from = event.target;
    if (!(from instanceof HTMLElement) || event.altKey || event.metaKey) return;
    const all = [...this.element.querySelectorAll("button")];
    const tree = from.closest(".tree");
    const first = (own: Element | null | undefined): Element | null | undefined =>
      own?.querySelector(":scope > .step > button, :scope > button");
    const targets: Record<string, Element | null | undefined> = {
      ArrowLeft: all[all.indexOf(from as HTMLButtonElement) - 1],
      ArrowRight: all[all.indexOf(from as HTMLButtonElement) + 1],
      ArrowUp: first(tree?.querySelector(":scope > .above > .tree")),
      ArrowDown: first(tree?.parentElement?.closest(".tree")),
    };
    const target = targets[event.key];
    if (!(target instanceof HTMLElement)) return;
    event.preventDefault();
    target.focus();
  }
}
