// Makes elements. A string is always text, and only `math` and `fill` take the engine's markup.

import type { Html, Problem } from "./protocol";

/** Laying out more characters than these would freeze the page. */
export const MOST_MARKUP = 1_500_000;

export type Child = Node | string | false | null;

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className !== "") element.className = className;
  show(element, ...children);
  return element;
}

export function show(element: Element, ...children: Child[]): void {
  const fragment = document.createDocumentFragment();
  for (const child of children) if (child !== false && child !== null) fragment.append(child);
  element.replaceChildren(fragment);
}

export function fill<Own extends Element>(element: Own, html: Html): Own {
  if (html.length > MOST_MARKUP) show(element, make("span", "note", "(too large to show here)"));
  else element.innerHTML = html;
  return element;
}

export function math(html: Html): HTMLElement {
  return fill(make("span", "math"), html);
}

export function button(className: string, act: () => void, ...label: Child[]): HTMLButtonElement {
  const element = make("button", className, ...label);
  element.type = "button";
  element.addEventListener("click", act);
  return element;
}

export function find<Own extends HTMLElement>(id: string, kind: new () => Own): Own {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page lacks #${id}`);
  return element;
}

export function part(id: string): HTMLElement {
  return find(id, HTMLElement);
}

/** The engine's messages have backticks around what is typed. */
export function sentence(text: string): Child[] {
  return text.split(/`([^`]*)`/).map((piece, at) => (at % 2 ? make("code", "", piece) : piece));
}

export function explanation(problem: Problem): Child[] {
  const help = problem.help !== null && make("span", "help", ...sentence(problem.help));
  return [...sentence(problem.message), help];
}

export function complaint(problem: Problem, ...lead: Child[]): HTMLElement {
  return make("p", "problem error", ...lead, ...explanation(problem));
}

export function counted(count: number, one: string, many: string = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** Scrolls a wide or high tree, and not the page, so that this part of it is in the middle. */
export function centre(element: Element | null): void {
  const box = element?.closest(".scroll");
  if (!element || !box) return;
  const [inner, outer] = [element.getBoundingClientRect(), box.getBoundingClientRect()];
  box.scrollBy(
    (inner.left + inner.right - outer.left - outer.right) / 2,
    (inner.top + inner.bottom - outer.top - outer.bottom) / 2,
  );
}
