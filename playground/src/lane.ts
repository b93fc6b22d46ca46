// A worker that answers the latest request, and can be stopped at any time.

import { unpack } from "./bytes";
import type { Example, Problem, Progress, Questions, Reply } from "./protocol";

/** Work that nobody wants any more may take this long, so that the worker keeps what it knows. */
const GRACE_MS = 500;

const script = URL.createObjectURL(new Blob([lframeEngine.worker], { type: "text/javascript" }));
const module = unpack(lframeEngine.module, Infinity).then((blob) => blob.arrayBuffer());

export type Outcome<Answer> =
  | { kind: "answer"; answer: Answer }
  | { kind: "problem"; problem: Problem }
  /** The user has stopped it. */
  | { kind: "stopped" }
  /** A later request has taken its place. */
  | { kind: "dropped" };

interface Job {
  request: string;
  settle: (outcome: Outcome<unknown>) => void;
  onProgress: ((progress: Progress) => void) | undefined;
}

export class Lane {
  /** What the user is waiting for, as in "Deciding". */
  activity: string | null = null;
  private worker: Worker | null = null;
  private wanted: Job | null = null;
  private running: Job | null = null;
  private grace = 0;

  constructor(private readonly onChange: () => void) {}

  ask<Ask extends keyof Questions>(
    activity: string,
    logic: string,
    ask: Ask,
    fields: Questions[Ask][0],
    onProgress?: (progress: Progress) => void,
  ): Promise<Outcome<Questions[Ask][1]>> {
    return this.send(activity, { ask: "about", logic, question: { ask, ...fields } }, onProgress);
  }

  examples(): Promise<Outcome<Example[]>> {
    return this.send("Loading", { ask: "examples" });
  }

  decode(bytes: Uint8Array): Promise<Outcome<string>> {
    return this.send("Opening", { ask: "decode", bytes: Array.from(bytes) });
  }

  stop(): void {
    if (this.running !== null) this.close();
    this.settle({ kind: "stopped" });
  }

  /** Nobody waits for the answer any more. */
  drop(): void {
    this.settle({ kind: "dropped" });
    if (this.running === null || this.grace !== 0) return;
    this.grace = window.setTimeout(() => {
      this.close();
      void this.start();
    }, GRACE_MS);
  }

  /** Ends the worker. The next request starts another. */
  close(): void {
    if (this.worker !== null) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = null;
    this.release();
  }

  private send<Answer>(
    activity: string,
    request: object,
    onProgress?: (progress: Progress) => void,
  ): Promise<Outcome<Answer>> {
    this.drop();
    // JSON in Rust has no half of a surrogate pair.
    const whole = (_: string, value: unknown): unknown =>
      typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;
    return new Promise<Outcome<unknown>>((settle) => {
      this.wanted = { request: JSON.stringify(request, whole), settle, onProgress };
      this.activity = activity;
      this.onChange();
      void this.start();
    }) as Promise<Outcome<Answer>>;
  }

  private async start(): Promise<void> {
    const bytes = await module;
    if (this.running !== null || this.wanted === null) return;
    if (this.worker === null) {
      this.worker = new Worker(script);
      this.worker.onmessage = ({ data }: MessageEvent<string>) => this.receive(JSON.parse(data));
      this.worker.onerror = () => this.receive({ crash: "the browser did not start a worker" });
      this.worker.postMessage(bytes);
    }
    this.running = this.wanted;
    this.worker.postMessage(this.running.request);
  }

  private receive(reply: Reply): void {
    const isWanted = this.running === this.wanted;
    if ("progress" in reply) {
      if (isWanted) this.wanted?.onProgress?.(reply.progress);
      return;
    }
    if ("crash" in reply) this.close();
    else this.release();
    if (!isWanted) void this.start();
    else if ("answer" in reply) this.settle({ kind: "answer", answer: reply.answer });
    else if ("problem" in reply) this.settle({ kind: "problem", problem: reply.problem });
    else {
      const help = "the command `lframe` has more room";
      this.settle({ kind: "problem", problem: { message: reply.crash, help, place: null } });
    }
  }

  private settle(outcome: Outcome<unknown>): void {
    this.wanted?.settle(outcome);
    this.wanted = null;
    this.activity = null;
    this.onChange();
  }

  private release(): void {
    clearTimeout(this.grace);
    this.grace = 0;
    this.running = null;
  }
}
