// The files that can be saved from the page.

import { button, type Child, make, show } from "./dom";
import type { Lane } from "./lane";
import type { Format, Problem, Subject } from "./protocol";
import type { Work } from "./work";

const FORMATS: [Format, string, string][] = [
  ["latex", "LaTeX", "tex"],
  ["coq", "Coq", "v"],
  ["certificate", "Certificate", "json"],
  ["html", "HTML", "html"],
];

export interface Offered {
  title: string;
  subject: Subject;
  /** The one that has the result at hand. */
  lane: Lane;
  /** Why there is nothing to save yet. */
  obstacle: string | null;
}

function save(name: string, text: string): void {
  const link = make("a", "");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Coq takes the name of a file for that of a module. */
function stem(name: string): string {
  const plain = name.toLowerCase().replace(/[^a-z0-9]+/g, "_");
  return /^[a-z]/.test(plain) ? plain.slice(0, 60) : "logic";
}

export function listDownloads(
  element: HTMLElement,
  work: Readonly<Work>,
  name: string,
  offered: Offered[],
  complain: (problem: Problem) => void,
): void {
  const group = (title: string, ...body: Child[]): HTMLElement => {
    const own = make("div", "group", make("b", "", title), make("div", "row", ...body));
    own.role = "group";
    own.ariaLabel = title;
    return own;
  };
  const results = ({ title, subject, lane, obstacle }: Offered): HTMLElement => {
    if (obstacle !== null) return group(title, make("span", "note", obstacle));
    const file = stem(name) + (subject.of === "verdicts" ? "" : `_${subject.of}`);
    const write = async (format: Format, extension: string): Promise<void> => {
      const outcome = await lane.ask("Writing", work.logic, "export", { subject, format });
      if (outcome.kind === "answer") save(`${file}.${extension}`, outcome.answer);
      else if (outcome.kind === "problem") complain(outcome.problem);
    };
    const buttons = FORMATS.map(([format, label, extension]) =>
      button("", () => void write(format, extension), label),
    );
    return group(title, ...buttons);
  };
  const logic = button("", () => save(`${stem(name)}.ron`, work.logic), "Logic file");
  const proof = button("", () => save(`${stem(name)}.proof`, work.proof), "Proof file");
  show(element, group("Sources", logic, work.proof !== "" && proof), ...offered.map(results));
}
