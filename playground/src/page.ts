// Holds the work, and keeps the parts of the page in step with it.

import type { Desk } from "./desk";
import { button, type Child, explanation, fill, find, make, part, sentence, show } from "./dom";
import { listDownloads } from "./downloads";
import { Editor, logicFile } from "./editor";
import { GoalBox } from "./goalbox";
import { Lane } from "./lane";
import { fresh, Library } from "./library";
import { type Example, FILE_BYTES } from "./protocol";
import { forget, isOvertaken, type Kept, newKey, save } from "./shelf";
import { Verdicts } from "./verdicts";
import { link, TABS, type Tab, type Work, workOn } from "./work";

const TYPING_MS = 150;

export function notify(...words: Child[]): void {
  const close = button("close", () => show(part("notice")), "×");
  close.ariaLabel = "Close";
  show(part("notice"), make("div", "", ...words), close);
}

export class Page implements Desk {
  private kept = fresh(workOn(""), "");
  /** Whether it is more than an example or a link as it was opened. */
  private isOwn = false;
  private typing = 0;
  private readonly library: Library;
  private readonly reader = new Lane(() => this.refresh());
  private readonly verdicts = new Verdicts(this, () => this.showTab("cases"));
  private readonly goalBox = new GoalBox(this);
  private readonly editor = new Editor(part("editor"), "logic", logicFile, (text) =>
    this.typed(text),
  );

  constructor(examples: Example[]) {
    this.library = new Library(
      examples,
      () => this.work.tab,
      (kept) => this.open(kept),
    );
  }

  get work(): Readonly<Work> {
    return this.kept.work;
  }

  /** Opens what the address asks for, or else the latest work. */
  async visit(): Promise<void> {
    const found = await this.library.addressed();
    this.open(found === null || typeof found === "string" ? this.library.latest() : found);
    if (typeof found === "string") notify(...sentence(found));
  }

  change(fields: Partial<Work>): void {
    const [before, forks] = [this.work, this.isOwn && isOvertaken(this.kept)];
    if (forks) this.kept.key = newKey();
    this.kept.work = { ...before, ...fields };
    const isEdit = this.work.logic !== before.logic || this.work.proof !== before.proof;
    const wasOwn = this.isOwn;
    if (isEdit) [this.isOwn, this.kept.time, this.kept.address] = [true, Date.now(), ""];
    this.save();
    if (forks || this.isOwn !== wasOwn) this.showOrigin();
  }

  refresh(): void {
    const activity = this.lanes().find((lane) => lane.activity !== null)?.activity ?? null;
    part("busy").hidden = activity === null;
    show(part("activity"), activity && `${activity}…`);
  }

  stop(): void {
    for (const lane of this.lanes()) lane.stop();
  }

  decide(): void {
    if (this.work.tab === "prove") this.showTab("calculus");
    void this.verdicts.decide();
    part("verdict-status").scrollIntoView({ block: "nearest" });
  }

  showTab(tab: Tab): void {
    this.change({ tab });
    for (const own of TABS) {
      part(own).hidden = own !== tab;
      part(`tab-${own}`).ariaSelected = `${own === tab}`;
      part(`tab-${own}`).tabIndex = own === tab ? 0 : -1;
    }
    if (tab === "cases") this.verdicts.showCases();
    void this.goalBox.update();
  }

  /** A file that ends in `.proof` is a derivation in the logic at hand. */
  async openFile(file: File): Promise<void> {
    if (file.size > FILE_BYTES) {
      return notify(
        make("code", "", file.name),
        ` is too large: the limit is ${FILE_BYTES >> 20} MiB.`,
      );
    }
    const outcome = await this.reader.decode(new Uint8Array(await file.arrayBuffer()));
    if (outcome.kind === "problem") notify(...explanation(outcome.problem));
    if (outcome.kind !== "answer") return;
    const work: Work = file.name.endsWith(".proof")
      ? { ...this.work, tab: "prove", goal: "", proof: outcome.answer, stage: null }
      : workOn(outcome.answer);
    this.open(fresh(work, ""));
  }

  async share(): Promise<void> {
    const field = make("input", "typed");
    Object.assign(field, { readOnly: true, value: await link(this.work), ariaLabel: "The link" });
    const words = make("span", "", "This link holds the logic, the derivation and the view.");
    notify(words, field);
    field.select();
    // Without a clipboard, the link is there to be copied by hand.
    await navigator.clipboard?.writeText(field.value).then(
      () => words.append(" It is on your clipboard."),
      () => undefined,
    );
  }

  forget(): void {
    if (!confirm(`Delete your work on ${this.kept.title} from this browser?`)) return;
    forget(this.kept.key);
    this.open(this.library.first());
  }

  listDownloads(): void {
    const { claims, proof } = this.work;
    const [{ verdicts, goalBox }, derivation] = [this, this.goalBox.proof];
    const waits = (lane: Lane): string | null => lane.activity && `${lane.activity}…`;
    const unfinished = derivation?.isChecked ? waits(goalBox.lane) : "Finish one under Prove.";
    const hasLemmas = derivation?.steps.some((step) => step.by === "lemma");
    listDownloads(
      part("download-list"),
      this.work,
      this.kept.title,
      [
        {
          title: "Verdicts",
          subject: { of: "verdicts", claims },
          lane: verdicts.lane,
          obstacle: waits(verdicts.lane) ?? (verdicts.isCurrent ? null : "Press Decide first."),
        },
        {
          title: "Derivation",
          subject: { of: "proof", proof },
          lane: goalBox.lane,
          obstacle: unfinished,
        },
        {
          title: "Elimination",
          subject: { of: "elimination", proof },
          lane: goalBox.lane,
          obstacle: (hasLemmas ? null : "Finish a derivation with a cut.") ?? unfinished,
        },
      ],
      (problem) => notify(...explanation(problem)),
    );
  }

  private lanes(): Lane[] {
    return [this.goalBox.lane, this.verdicts.lane, this.reader];
  }

  private open(kept: Kept): void {
    clearTimeout(this.typing);
    [this.kept, this.isOwn] = [kept, kept.address === ""];
    for (const id of ["notice", "rules", "about", "symbols"]) show(part(id));
    this.editor.load(kept.work.logic);
    this.verdicts.load();
    this.goalBox.load();
    this.showTab(kept.work.tab);
    this.showOrigin();
    void this.read();
  }

  private save(): void {
    if (save(this.kept, this.isOwn) || !this.isOwn) return;
    notify("This browser cannot keep your work. Download it, or make a link, before you leave.");
  }

  /** The address names an example or a link only while the work is just that. */
  private showOrigin(): void {
    history.replaceState(null, "", location.href.replace(/[?#].*/, "") + this.kept.address);
    this.library.list(this.kept);
    part("forget").hidden = !this.isOwn;
  }

  private typed(logic: string): void {
    this.change({ logic, isDecided: false, stage: null });
    this.reader.drop();
    this.verdicts.outdate();
    this.goalBox.outdate();
    clearTimeout(this.typing);
    this.typing = window.setTimeout(() => {
      void this.read();
      void this.goalBox.update();
    }, TYPING_MS);
  }

  /** While the file has an error, the last rules that could be read stay in view. */
  private async read(): Promise<void> {
    const outcome = await this.reader.ask("Reading", this.work.logic, "calculus", {});
    if (outcome.kind === "dropped") return;
    part("rules").classList.toggle("stale", outcome.kind !== "answer");
    if (outcome.kind === "problem") this.editor.report(outcome.problem, []);
    if (outcome.kind !== "answer") return;
    const { name, about, rulesHtml, warnings, statesClaims } = outcome.answer;
    this.editor.report(null, warnings);
    fill(part("rules"), rulesHtml);
    show(part("about"), make("b", "", name), about !== "" && `: ${about}`);
    document.title = `${name} · lframe playground`;
    const claims = find("claims", HTMLSelectElement);
    claims.value = statesClaims ? this.work.claims : "standard";
    claims.disabled = !statesClaims;
    this.goalBox.describe(outcome.answer);
    if (name === this.kept.title) return;
    this.kept.title = name;
    this.save();
    this.library.list(this.kept);
  }
}
