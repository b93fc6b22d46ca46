// The work that this browser keeps. Each piece has a key of its own, so that opening an example or
// a link overwrites nothing.

import { asWork, type Work } from "./work";

const KEPT = "lframe:work:";
const CURRENT = "lframe:current";

export interface Kept {
  key: string;
  title: string;
  time: number;
  /** The query and fragment that it was opened from, until it is changed. */
  address: string;
  work: Work;
}

export function newKey(): string {
  return `${KEPT}${Date.now()}-${Math.random()}`;
}

function parse(json: string | null): Kept | null {
  try {
    const { key, title, time, address, work } = JSON.parse(json ?? "");
    const own = asWork(work);
    return (
      own && { key: `${key}`, title: `${title}`, time: +time, address: `${address}`, work: own }
    );
  } catch {
    return null;
  }
}

/** A browser may deny a page its storage, or have none left. */
function attempt<Result>(use: () => Result, otherwise: Result): Result {
  try {
    return use();
  } catch {
    return otherwise;
  }
}

/** What this tab showed before it was reloaded. */
export function current(): Kept | null {
  return attempt(() => parse(sessionStorage.getItem(CURRENT)), null);
}

/** The latest first. */
export function shelved(): Kept[] {
  const read = (): Kept[] =>
    Object.keys(localStorage)
      .filter((key) => key.startsWith(KEPT))
      .flatMap((key) => parse(localStorage.getItem(key)) ?? []);
  return attempt(read, []).sort((one, other) => other.time - one.time);
}

/** Whether another tab has changed this work since this one last saw it. */
export function isOvertaken({ key, time }: Kept): boolean {
  return attempt(() => (parse(localStorage.getItem(key))?.time ?? time) > time, false);
}

/** Saves for a reload, and for good if it is the user's own. Returns whether that worked. */
export function save(kept: Kept, isOwn: boolean): boolean {
  const json = JSON.stringify(kept);
  const put = (storage: () => Storage, key: string): boolean =>
    attempt(() => {
      storage().setItem(key, json);
      return true;
    }, false);
  const isKept = !isOwn || put(() => localStorage, kept.key);
  return put(() => sessionStorage, CURRENT) && isKept;
}

export function forget(key: string): void {
  attempt(() => localStorage.removeItem(key), undefined);
}
