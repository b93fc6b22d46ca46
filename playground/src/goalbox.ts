// The goal, and the derivation that grows above it. All there is to it is the text of a proof file.

import type { Desk } from "./desk";
import {
  button,
  type Child,
  centre,
  complaint,
  counted,
  explanation,
  fill,
  find,
  make,
  part,
  show,
} from "./dom";
import { Editor, span } from "./editor";
import { Lane } from "./lane";
import { Menu, type Prover } from "./menu";
import type { Calculus, Problem, Proof, Questions } from "./protocol";
import { Stepper } from "./stepper";
import { Tree } from "./tree";

const TYPING_MS = 300;
/** Characters quoted on each side of a mistake in a goal. */
const EXCERPT = 40;

export class GoalBox implements Prover {
  readonly lane: Lane;
  /** What the proof file comes to in the logic of the editor, once that is known. */
  proof: Proof | null = null;
  private past: string[] = [];
  private future: string[] = [];
  private isOutdated = true;
  private typing = 0;
  private readonly input = find("goal", HTMLInputElement);
  private readonly notes = part("proof-notes");
  private readonly menu = new Menu(part("menu"), this);
  private readonly stepper: Stepper;
  private readonly editor = new Editor(part("proof-editor"), "proof", [], (text) =>
    this.typed(text),
  );
  private readonly tree = new Tree(part("derivation"), (step, formula, from) => {
    const site = { proof: this.desk.work.proof, step, formula, source: "rules" } as const;
    this.menu.open(site, from, this.proof?.steps[step]?.by === "open");
  });

  constructor(private readonly desk: Desk) {
    this.lane = new Lane(() => desk.refresh());
    this.stepper = new Stepper(desk, this);
    this.input.addEventListener("input", () => desk.change({ goal: this.input.value }));
    part("goal-form").addEventListener("submit", (event) => {
      event.preventDefault();
      void this.start();
    });
    const actions: Record<string, () => unknown> = {
      undo: () => this.travel(this.past, this.future),
      redo: () => this.travel(this.future, this.past),
      finish: () => this.finish(null),
      eliminate: () => this.eliminate(0, true),
      "stage-close": () => this.leaveElimination(),
    };
    for (const [id, act] of Object.entries(actions)) part(id).addEventListener("click", act);
    addEventListener("keydown", (event) => {
      const isTyping = event.target instanceof Element && event.target.closest("input, .cm-editor");
      const isUndo = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z";
      if (!isUndo || isTyping || desk.work.tab !== "prove") return;
      event.preventDefault();
      actions[event.shiftKey ? "redo" : "undo"]?.();
    });
  }

  /** Shows the work from the start. */
  load(): void {
    [this.past, this.future] = [[], []];
    this.input.value = this.desk.work.goal;
    this.editor.load(this.desk.work.proof);
    this.tree.draw([]);
    this.outdate();
  }

  /** The logic or the proof file has changed. */
  outdate(): void {
    this.lane.drop();
    this.menu.close();
    this.stepper.hide();
    show(this.notes);
    [this.proof, this.isOutdated] = [null, true];
    this.showState();
  }

  /** Reads the proof file, if it has changed and is in view. */
  async update(): Promise<void> {
    const { logic, proof, tab } = this.desk.work;
    if (!this.isOutdated || tab !== "prove") return;
    this.isOutdated = false;
    if (proof.trim() === "") return this.tree.draw([]);
    const outcome = await this.lane.ask("Checking", logic, "proof", { proof });
    this.isOutdated = outcome.kind === "dropped" || outcome.kind === "stopped";
    if (outcome.kind === "dropped") return;
    this.proof = outcome.kind === "answer" ? outcome.answer : null;
    this.tree.draw(this.proof?.steps ?? []);
    this.showState();
    const problem = outcome.kind === "problem" ? outcome.problem : null;
    const isInFile = problem?.place?.origin === "proof";
    this.editor.report(isInFile ? problem : null, []);
    if (isInFile) {
      find("proof-file", HTMLDetailsElement).open = true;
      show(this.notes, make("p", "problem error", "The proof file below has a mistake."));
    } else if (problem !== null) this.complain(problem);
    else if (outcome.kind === "stopped") {
      show(
        this.notes,
        "Stopped. ",
        button("link", () => void this.update(), "Check the proof"),
      );
    }
    const warning = (own: Problem): Node => make("p", "problem warning", ...explanation(own));
    if (this.proof !== null) show(this.notes, ...this.proof.warnings.map(warning));
    const { stage } = this.desk.work;
    if (stage !== null && this.proof?.isChecked) await this.eliminate(stage, false);
  }

  /** Offers the symbols of the logic, and a goal to try. */
  describe({ symbols, sample }: Calculus): void {
    const key = ({ typed, shown }: Calculus["symbols"][number]): HTMLElement => {
      const insert = (): void => {
        const { selectionStart, selectionEnd } = this.input;
        this.input.setRangeText(` ${typed} `, selectionStart ?? 0, selectionEnd ?? 0, "end");
        this.input.focus();
        this.desk.change({ goal: this.input.value });
      };
      const own = button("chip", insert, shown !== typed && make("span", "math", shown));
      own.append(make("code", "", typed));
      own.tabIndex = -1;
      return own;
    };
    const trial = (goal: string): Child[] => {
      const start = (): void => {
        this.input.value = goal;
        this.desk.change({ goal });
        void this.start();
      };
      return [make("span", "", "Try ", button("link", start, make("code", "", goal)))];
    };
    const keys = [{ typed: "|-", shown: "⊢" }, ...symbols].map(key);
    show(part("symbols"), ...keys, ...(sample === null ? [] : trial(sample)));
  }

  async ask<Ask extends keyof Questions>(
    activity: string,
    ask: Ask,
    fields: Questions[Ask][0],
  ): Promise<Questions[Ask][1] | null> {
    const outcome = await this.lane.ask(activity, this.desk.work.logic, ask, fields);
    if (outcome.kind === "problem") this.complain(outcome.problem);
    else if (outcome.kind === "stopped") show(this.notes, make("p", "note", "Stopped."));
    return outcome.kind === "answer" ? outcome.answer : null;
  }

  apply(proof: string, step: number): void {
    void this.edit(proof, step);
  }

  async finish(step: number | null): Promise<void> {
    const { proof } = this.desk.work;
    const finished = await this.ask("Searching", "finish", { proof, step });
    if (finished === null) return;
    await this.edit(finished.proof, step ?? 0);
    const notes = finished.failures.map(({ verdict, sequentHtml, evidenceHtml }) => {
      const badge = make("span", `badge ${verdict}`, verdict);
      const lead = make(
        "p",
        "",
        "This branch stays open. ",
        badge,
        " ",
        fill(make("span", ""), sequentHtml),
      );
      return make("div", "failure", lead, fill(make("div", ""), evidenceHtml));
    });
    if (notes.length === 0) return;
    show(this.notes, ...notes);
    this.notes.scrollIntoView({ block: "nearest" });
  }

  private complain(problem: Problem): void {
    const lead = problem.place?.origin === "logic" && "The logic file has a mistake: ";
    show(this.notes, complaint(problem, lead));
    this.notes.scrollIntoView({ block: "nearest" });
  }

  /** A goal that cannot be read leaves the derivation as it is. */
  private async start(): Promise<void> {
    const goal = this.input.value;
    const outcome = await this.lane.ask("Reading", this.desk.work.logic, "proof", { proof: goal });
    if (outcome.kind === "answer") return this.edit(`${goal.trim()}\n`, 0);
    if (outcome.kind !== "problem") return;
    await this.update();
    const { place } = outcome.problem;
    if (place?.origin !== "proof") return this.complain(outcome.problem);
    const [from, to] = span(goal, place.column, place.length);
    const before = goal.slice(Math.max(0, from - EXCERPT), from);
    const wrong = make("mark", "", goal.slice(from, to) || " ");
    const excerpt = make("code", "excerpt", before, wrong, goal.slice(to, to + EXCERPT));
    show(this.notes, complaint(outcome.problem, excerpt));
    this.input.setSelectionRange(from, from);
  }

  private async edit(proof: string, step: number): Promise<void> {
    if (proof !== this.desk.work.proof) this.remember();
    await this.replace(proof, step);
  }

  private remember(): void {
    this.past.push(this.desk.work.proof);
    this.future = [];
  }

  private async replace(proof: string, step: number): Promise<void> {
    this.desk.change({ proof, stage: null });
    this.editor.load(proof);
    this.outdate();
    await this.update();
    // The answer may come after the user has gone on to type.
    if (document.activeElement?.closest(".cm-editor")) return;
    const eliminate = find("eliminate", HTMLButtonElement);
    const next = this.tree.openFrom(step);
    centre(next?.parentElement ?? null);
    (next ?? (eliminate.disabled ? part("proof-status") : eliminate)).focus();
  }

  private travel(from: string[], to: string[]): void {
    const proof = from.pop();
    if (proof === undefined) return;
    to.push(this.desk.work.proof);
    void this.replace(proof, 0);
  }

  private typed(proof: string): void {
    if (this.typing === 0) this.remember();
    this.desk.change({ proof, stage: null });
    this.outdate();
    clearTimeout(this.typing);
    this.typing = window.setTimeout(() => {
      this.typing = 0;
      void this.update();
    }, TYPING_MS);
  }

  private async eliminate(reductions: number, takesFocus: boolean): Promise<void> {
    this.menu.close();
    show(this.notes);
    if (await this.stepper.go(reductions)) {
      if (takesFocus) part("stage-next").focus();
    } else if (this.lane.activity === null) this.desk.change({ stage: null });
  }

  private leaveElimination(): void {
    this.lane.drop();
    this.desk.change({ stage: null });
    this.stepper.hide();
    part("eliminate").focus();
  }

  private showState(): void {
    const steps = this.proof?.steps ?? [];
    const open = steps.filter((step) => step.by === "open").length;
    const lemmas = new Set(steps.filter((step) => step.by === "lemma").map((step) => step.name));
    const isChecked = this.proof?.isChecked === true;
    const enabled = {
      undo: this.past.length > 0,
      redo: this.future.length > 0,
      finish: open > 0,
      eliminate: isChecked && lemmas.size > 0,
    };
    for (const [id, is] of Object.entries(enabled)) find(id, HTMLButtonElement).disabled = !is;
    part("derivation").inert = this.proof === null;
    const status = part("proof-status");
    if (isChecked) {
      const size = ` The kernel has checked this derivation of ${counted(steps.length, "step")}.`;
      const uses =
        lemmas.size > 0
          ? ` It uses ${[...lemmas].join(" and ")}, which can be eliminated.`
          : " It uses the rules alone.";
      show(status, make("span", "badge proved", "proved"), size, uses);
    } else if (open > 0) {
      const advice = "Click a formula to see the rules that apply, or to insert a cut.";
      show(
        status,
        `${counted(open, "open branch", "open branches")}. `,
        make("span", "note", advice),
      );
    } else if (this.desk.work.proof.trim() === "") {
      show(status, make("span", "note", "Type a sequent, and press Enter."));
    } else show(status);
    this.desk.refresh();
  }
}
