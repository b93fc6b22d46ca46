// All that the page shows follows from one record, which a link or the browser's storage can hold.

import { pack, unpack } from "./bytes";
import { type Claims, FILE_BYTES } from "./protocol";

export const TABS = ["calculus", "cases", "prove"] as const;
export type Tab = (typeof TABS)[number];

export interface Work {
  logic: string;
  tab: Tab;
  claims: Claims;
  /** Whether the verdicts are wanted for this text of the logic. */
  isDecided: boolean;
  /** What the goal box has, which may not yet be started. */
  goal: string;
  proof: string;
  /** The reductions made, while an elimination is shown. */
  stage: number | null;
}

export function workOn(logic: string): Work {
  const proving = { goal: "", proof: "", stage: null };
  return { logic, tab: "calculus", claims: "stated", isDecided: true, ...proving };
}

/** Takes from data of unknown origin just what has the right type. */
export function asWork(data: unknown): Work | null {
  if (typeof data !== "object" || data === null) return null;
  const { logic, tab, claims, isDecided, goal, proof, stage } = data as Record<string, unknown>;
  if (typeof logic !== "string") return null;
  const isCount = typeof stage === "number" && stage >= 0 && stage === (stage | 0);
  return {
    logic,
    tab: TABS.find((own) => own === tab) ?? "calculus",
    claims: claims === "standard" ? claims : "stated",
    isDecided: isDecided === true,
    goal: typeof goal === "string" ? goal : "",
    proof: typeof proof === "string" ? proof : "",
    stage: isCount ? stage : null,
  };
}

export const LINK = "#work=";

export async function link(work: Work): Promise<string> {
  return location.href.replace(/[?#].*/, "") + LINK + (await pack(JSON.stringify(work)));
}

/** The work that the fragment of a link holds, or a sentence on why there is none. */
export async function fromLink(fragment: string): Promise<Work | string> {
  const tooLarge = `This link holds more than the ${FILE_BYTES >> 20} MiB that a file may have.`;
  const damaged = "This link is damaged. Was it cut short when it was copied?";
  try {
    // There are three texts, and JSON doubles their quotation marks.
    const json = await unpack(fragment.slice(LINK.length), 6 * FILE_BYTES);
    const work = asWork(JSON.parse(await json.text()));
    if (work === null) return damaged;
    const sizes = [work.logic, work.goal, work.proof].map((text) => new Blob([text]).size);
    return Math.max(...sizes) > FILE_BYTES ? tooLarge : work;
  } catch (error) {
    return error instanceof RangeError ? tooLarge : damaged;
  }
}
