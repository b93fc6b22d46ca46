// The messages of `crates/lf-playground`.

/** Markup from the engine, in which all that the user wrote is escaped. */
export type Html = string & { readonly isEscaped: unique symbol };

export interface Problem {
  message: string;
  help: string | null;
  /** Lines and columns count from 1, and columns and lengths are in characters. */
  place: { origin: string; line: number; column: number; length: number } | null;
}

export interface Example {
  name: string;
  about: string;
  text: string;
}

export interface Calculus {
  name: string;
  about: string;
  rulesHtml: Html;
  warnings: Problem[];
  statesClaims: boolean;
  symbols: { typed: string; shown: string }[];
  sample: string | null;
}

export type Claims = "stated" | "standard";

export interface Progress {
  tableHtml: Html;
  decided: number;
  pending: string[];
}

export interface Verdicts {
  tableHtml: Html;
  tally: string;
  remarksHtml: Html[];
}

export interface Step {
  by: "open" | "rule" | "lemma";
  name: string;
  premises: number[];
  /** The sequent. Every second piece is a formula. */
  piecesHtml: Html[];
}

export interface Proof {
  /** Each comes after its premises. */
  steps: Step[];
  isChecked: boolean;
  warnings: Problem[];
}

export type Source = "rules" | "cuts" | "lemmas";

export interface Site {
  proof: string;
  step: number;
  formula: number | null;
  source: Source;
}

/** A rule or claim that applies. */
export interface Offer {
  name: string;
  /** The premises, for each way in which it applies. */
  waysHtml: Html[][];
  areMore: boolean;
  premisesHtml: Html[];
  conclusionHtml: Html;
  hasPrincipal: boolean;
  /** Whether it leaves nothing to be chosen. */
  isPlain: boolean;
}

export interface Choice {
  name: string;
  way: number;
  /** One for each share. */
  contexts: number[];
  /** One for each unknown. */
  values: string[];
}

/** A member of the sequent, and the contexts that may take it. */
export interface Share {
  memberHtml: Html;
  contexts: { nameHtml: Html; premises: number[] }[];
}

/** A variable that only the premises have. */
export interface Unknown {
  nameHtml: Html;
  range: string;
  usual: string | null;
  candidates: { typed: string; shownHtml: Html }[];
}

export interface Chosen {
  shares: Share[];
  unknowns: Unknown[];
  premisesHtml: Html[];
  problem: Problem | null;
  /** The next proof file, once nothing is left to choose. */
  proof: string | null;
}

export interface Finished {
  proof: string;
  failures: { verdict: string; sequentHtml: Html; evidenceHtml: Html }[];
}

export interface Stage {
  made: number;
  total: number;
  derivationHtml: Html;
  next: { titleHtml: Html; figureHtml: Html } | null;
}

export type Format = "latex" | "html" | "coq" | "certificate";

export type Subject =
  { of: "verdicts"; claims: Claims } | { of: "proof" | "elimination"; proof: string };

/** Each question about a logic, with its fields and its answer. */
export interface Questions {
  calculus: [Record<string, never>, Calculus];
  verdicts: [{ claims: Claims }, Verdicts];
  proof: [{ proof: string }, Proof];
  rules: [{ site: Site }, { offers: Offer[]; notesHtml: Html[] }];
  choose: [{ site: Site; choice: Choice }, Chosen];
  reopen: [{ proof: string; step: number }, string];
  finish: [{ proof: string; step: number | null }, Finished];
  stage: [{ proof: string; reductions: number }, Stage];
  export: [{ subject: Subject; format: Format }, string];
}

export type Reply =
  { answer: unknown } | { problem: Problem } | { progress: Progress } | { crash: string };

/** The bytes of a logic file or a proof file, as in `lf_logic::limits`. */
export const FILE_BYTES = 4 << 20;
