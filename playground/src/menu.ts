// What can be done at one sequent of the derivation.

import { button, type Child, fill, make, show } from "./dom";
import { Form, premises } from "./form";
import type { Choice, Chosen, Offer, Questions, Site, Source } from "./protocol";

export interface Prover {
  /** Shows what went wrong itself, and then gives nothing. */
  ask<Ask extends keyof Questions>(
    activity: string,
    ask: Ask,
    fields: Questions[Ask][0],
  ): Promise<Questions[Ask][1] | null>;
  apply(proof: string, step: number): void;
  finish(step: number): Promise<void>;
}

const TITLES: Record<Source, string> = {
  rules: "Rules",
  cuts: "Insert a cut",
  lemmas: "Use a lemma",
};

export class Menu {
  /** What was clicked. */
  private from: HTMLElement | null = null;
  private isOpenLeaf = true;

  constructor(
    private readonly element: HTMLElement,
    private readonly prover: Prover,
  ) {
    addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.cancel();
    });
  }

  open(site: Site, from: HTMLElement, isOpenLeaf: boolean): void {
    this.from?.classList.remove("picked");
    [this.from, this.isOpenLeaf] = [from, isOpenLeaf];
    from.classList.add("picked");
    void this.list(site);
  }

  close(): void {
    this.from?.classList.remove("picked");
    this.from = null;
    this.element.hidden = true;
    show(this.element);
  }

  private cancel(): void {
    this.from?.focus();
    this.close();
  }

  private present(title: string, ...body: Child[]): void {
    const close = button("close", () => this.cancel(), "×");
    close.ariaLabel = "Close";
    show(this.element, make("div", "heading", make("h3", "", title), close), ...body);
    this.element.hidden = false;
  }

  /** The menu must not cover the sequent that it is about. */
  private uncover(): void {
    this.from?.style.setProperty("scroll-margin-bottom", `${this.element.offsetHeight + 24}px`);
    this.from?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  private async list(site: Site): Promise<void> {
    const from = this.from;
    const activity = site.source === "rules" ? "Matching" : "Proving the claims";
    const answer = await this.prover.ask(activity, "rules", { site });
    if (answer === null || from !== this.from) return;
    const { offers, notesHtml } = answer;
    const [only] = offers;
    if (site.source === "cuts" && only !== undefined && offers.length === 1) {
      return this.take(site, only, { ...site, source: "rules" });
    }
    const offer = (own: Offer): HTMLElement => {
      const gives = own.isPlain ? premises(own.waysHtml[0] ?? []) : premises(own.premisesHtml);
      const name = make("b", "", own.name, !own.isPlain && "…");
      return button("offer", () => void this.take(site, own, site), name, gives);
    };
    const isAside = (own: Offer): boolean =>
      site.formula !== null && site.source === "rules" && !own.hasPrincipal;
    const [first, aside] = [offers.filter((own) => !isAside(own)), offers.filter(isAside)];
    this.present(
      TITLES[site.source],
      first.length === 0 && make("p", "note", nothing(site)),
      make("div", "offers", ...first.map(offer)),
      aside.length > 0 && make("p", "note", "For the sequent as a whole:"),
      make("div", "offers", ...aside.map(offer)),
      ...(offers.length === 0 ? notesHtml : []).map((note) => fill(make("p", ""), note)),
      this.actions(site),
    );
    this.element.querySelector<HTMLElement>(".offer, .actions button")?.focus();
    this.uncover();
  }

  private actions(site: Site): HTMLElement {
    const { proof, step } = site;
    const list = (source: Source): Child =>
      source !== site.source &&
      button("", () => void this.list({ ...site, source }), TITLES[source]);
    const reopen = async (): Promise<void> => {
      const next = await this.prover.ask("Removing", "reopen", { proof, step });
      if (next !== null) this.prover.apply(next, step);
    };
    return make(
      "div",
      "row actions",
      this.isOpenLeaf
        ? button("", () => void this.prover.finish(step), "Finish this branch")
        : button("", () => void reopen(), "Remove what is above"),
      list("rules"),
      list("cuts"),
      list("lemmas"),
    );
  }

  private async take(site: Site, offer: Offer, before: Site): Promise<void> {
    const ask = (choice: Choice): Promise<Chosen | null> =>
      this.prover.ask("Matching", "choose", { site, choice });
    const apply = (proof: string): void => this.prover.apply(proof, site.step);
    if (offer.isPlain) {
      const chosen = await ask({ name: offer.name, way: 0, contexts: [], values: [] });
      if (chosen?.proof) apply(chosen.proof);
      return;
    }
    const form = new Form(offer, ask, apply, () => void this.list(before));
    this.present(offer.name, form.element);
    await form.open();
    this.uncover();
  }
}

function nothing({ source, formula }: Site): string {
  if (source === "cuts") return "No cut that lframe can prove admissible applies to this sequent.";
  if (source === "lemmas") return "No proved lemma applies here.";
  return `No rule applies to this ${formula === null ? "sequent" : "formula"}.`;
}
