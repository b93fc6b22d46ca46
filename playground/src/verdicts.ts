// The table of verdicts as it fills, and the report that has their cases.

import type { Desk } from "./desk";
import { type Child, complaint, fill, find, make, part, show } from "./dom";
import { Lane } from "./lane";
import type { Progress } from "./protocol";

/** More names than these would say nothing. */
const PENDING_NAMES = 40;

export class Verdicts {
  readonly lane: Lane;
  /** Whether the table is complete, and about the text in the editor. */
  isCurrent = false;
  private readonly status = part("verdict-status");
  private readonly table = part("verdict-table");
  private readonly rest = part("verdict-rest");
  private readonly cases = part("report");
  private report: Promise<HTMLIFrameElement | null> | null = null;

  constructor(
    private readonly desk: Desk,
    openCases: () => void,
  ) {
    this.lane = new Lane(() => desk.refresh());
    const claims = find("claims", HTMLSelectElement);
    claims.addEventListener("change", () => {
      desk.change({ claims: claims.value === "standard" ? "standard" : "stated" });
      void this.decide();
    });
    this.table.addEventListener("click", async (event) => {
      const target = event.target instanceof Element && event.target.closest("a")?.hash.slice(1);
      if (!target || !this.isCurrent) return;
      openCases();
      const frame = await this.report;
      frame?.focus();
      frame?.contentWindow?.postMessage(target, "*");
    });
  }

  /** Shows the work from the start. */
  load(): void {
    this.clear();
    this.outdate();
    if (this.desk.work.isDecided) void this.decide();
  }

  /** The logic has changed. The old verdicts and cases stay in view, to guide the repair. */
  outdate(): void {
    this.lane.drop();
    this.reset();
    const isEmpty = this.table.childElementCount === 0;
    part("verdicts").classList.toggle("stale", !isEmpty);
    const news = isEmpty ? "Nothing is decided yet." : "The file has changed since these verdicts.";
    this.say(`${news} Press Decide, or Ctrl+Enter.`);
  }

  async decide(): Promise<void> {
    this.desk.change({ isDecided: true });
    const { logic, claims } = this.desk.work;
    this.reset();
    part("verdicts").classList.remove("stale");
    this.clear();
    this.say("Deciding…");
    // Verdicts may come faster than the table can be drawn.
    let latest: Progress | null = null;
    const draw = (): void => {
      if (latest !== null) this.progress(latest);
      latest = null;
    };
    const onProgress = (progress: Progress): void => {
      latest = progress;
      requestAnimationFrame(draw);
    };
    const outcome = await this.lane.ask("Deciding", logic, "verdicts", { claims }, onProgress);
    if (outcome.kind === "dropped") latest = null;
    draw();
    if (outcome.kind === "stopped") {
      this.desk.change({ isDecided: false });
      this.say("Stopped. The kernel has checked each verdict that had arrived.");
    } else if (outcome.kind === "problem") {
      const line = outcome.problem.place?.line;
      this.say(complaint(outcome.problem, line !== undefined && `Line ${line}: `));
    } else if (outcome.kind === "answer") {
      const { tableHtml, tally, remarksHtml } = outcome.answer;
      fill(this.table, tableHtml);
      show(this.rest, ...remarksHtml.map((remark) => fill(make("p", ""), remark)));
      this.say(`In all: ${tally}. `, make("span", "note", "Click a claim to see its cases."));
      this.isCurrent = true;
      this.desk.refresh();
      if (this.desk.work.tab === "cases") this.showCases();
    }
  }

  /** Makes the report when it is first wanted, since it can be large. */
  showCases(): void {
    if (this.isCurrent) this.report ??= this.frame();
  }

  private reset(): void {
    this.isCurrent = false;
    this.report = null;
    this.desk.refresh();
  }

  private say(...words: Child[]): void {
    show(this.status, ...words);
    this.sayOfReport(this.status.textContent);
  }

  private sayOfReport(words: Child): void {
    show(part("report-status"), words);
    part("report-bar").hidden = words === null;
  }

  private clear(): void {
    for (const own of [this.table, this.rest, this.cases]) show(own);
  }

  private progress({ tableHtml, decided, pending }: Progress): void {
    if (decided > 0) fill(this.table, tableHtml);
    const names = pending.slice(0, PENDING_NAMES).join(", ");
    const more = pending.length > PENDING_NAMES && ", …";
    show(this.rest, pending.length > 0 && make("p", "note", "Not yet decided: ", names, more));
    this.say(`Deciding: ${decided} done, ${pending.length} to go.`);
  }

  private async frame(): Promise<HTMLIFrameElement | null> {
    const { logic, claims } = this.desk.work;
    this.sayOfReport("Writing the report…");
    const fields = { subject: { of: "verdicts", claims }, format: "html" } as const;
    const outcome = await this.lane.ask("Writing the report", logic, "export", fields);
    if (outcome.kind !== "answer") {
      if (outcome.kind === "dropped") return null;
      const why = outcome.kind === "problem" ? complaint(outcome.problem) : "Stopped.";
      this.sayOfReport(why);
      this.report = null;
      return null;
    }
    const frame = make("iframe", "");
    frame.title = "Every case of each proof";
    frame.sandbox.add("allow-scripts");
    frame.allow = "clipboard-write *";
    // Without a base of its own, a link within the report would lead to this page.
    frame.srcdoc = outcome.answer.replace("<head>", '<head><base href="about:srcdoc">');
    this.sayOfReport(null);
    show(this.cases, frame);
    return new Promise((resolve) => frame.addEventListener("load", () => resolve(frame)));
  }
}
