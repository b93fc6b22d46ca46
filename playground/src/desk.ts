// What the parts of the page share.

import type { Work } from "./work";

export interface Desk {
  readonly work: Readonly<Work>;
  /** Changes the work, and saves it. */
  change(fields: Partial<Work>): void;
  /** Says that a lane has started or ended something, or that a result has come or gone. */
  refresh(): void;
}
