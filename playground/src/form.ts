// What a rule leaves to be chosen: where it applies, how it splits a context, and its terms.

import { button, type Child, complaint, make, math, show } from "./dom";
import type { Choice, Chosen, Html, Offer, Share, Unknown } from "./protocol";

/** The premises of a rule side by side. */
export function premises(all: Html[]): HTMLElement {
  const none = all.length === 0 && make("span", "note", "closes the branch");
  const and = (at: number): Child => at > 0 && make("span", "note", " and ");
  return make("span", "premises", none, ...all.flatMap((own, at) => [and(at), math(own)]));
}

function radio(group: string, isChecked: boolean, act: () => void, ...label: Child[]): HTMLElement {
  const input = make("input", "");
  Object.assign(input, { type: "radio", name: group, checked: isChecked });
  input.addEventListener("change", act);
  return make("label", "option", input, ...label);
}

function destination(chosen: number[], count: number): string {
  if (chosen.length === 0) return "dropped";
  if (chosen.length === count) return ["kept", "both premises"][count - 1] ?? "every premise";
  if (count === 2) return chosen[0] === 0 ? "left premise" : "right premise";
  return `premise ${chosen.map((at) => at + 1).join(" and ")}`;
}

export class Form {
  readonly element: HTMLFormElement;
  private readonly choice: Choice;
  private readonly fields = make("div", "");
  private readonly preview = make("div", "preview");

  /** `ask` gives nothing if its answer is no longer wanted. */
  constructor(
    private readonly offer: Offer,
    private readonly ask: (choice: Choice) => Promise<Chosen | null>,
    apply: (proof: string) => void,
    back: () => void,
  ) {
    this.choice = { name: offer.name, way: 0, contexts: [], values: [] };
    const rule = make(
      "div",
      "tree",
      make("div", "above", ...offer.premisesHtml.map(math)),
      make("div", "step", math(offer.conclusionHtml)),
    );
    this.preview.ariaLive = "polite";
    const submit = make("button", "primary", `Apply ${offer.name}`);
    this.element = make(
      "form",
      "choices",
      make("div", "scroll schema", rule),
      offer.waysHtml.length > 1 && this.ways(),
      this.fields,
      make("div", "outcome", this.preview, make("div", "row", submit, button("", back, "Back"))),
    );
    this.element.addEventListener("submit", async (event) => {
      event.preventDefault();
      const chosen = await this.update();
      if (chosen?.proof) apply(chosen.proof);
      else if (chosen) this.element.querySelector<HTMLElement>("input[type=text]")?.focus();
    });
  }

  async open(): Promise<void> {
    await this.build();
    const field = this.element.querySelector<HTMLElement>("input[type=text]:required");
    (field ?? this.element.querySelector<HTMLElement>("input, .primary"))?.focus();
  }

  private ways(): HTMLElement {
    const way = (own: Html[], at: number): HTMLElement => {
      const choose = (): void => {
        Object.assign(this.choice, { way: at, contexts: [] });
        show(this.fields);
        void this.build();
      };
      return radio("way", at === 0, choose, premises(own));
    };
    const more = "There are more ways than these. The proof file takes any of them.";
    return make(
      "fieldset",
      "ways",
      make("legend", "", "Choose the premises"),
      ...this.offer.waysHtml.map(way),
      this.offer.areMore && make("p", "note", more),
    );
  }

  private async build(): Promise<void> {
    const chosen = await this.update();
    if (chosen === null) return;
    this.choice.contexts = chosen.shares.map(() => 0);
    this.choice.values = chosen.unknowns.map((_, at) => this.choice.values[at] ?? "");
    const shares = chosen.shares.flatMap((own, at) => this.share(own, at));
    const legend = make("legend", "", "Split the context");
    show(
      this.fields,
      ...chosen.unknowns.map((own, at) => this.unknown(own, at)),
      shares.length > 0 && make("fieldset", "", legend, make("div", "shares", ...shares)),
    );
  }

  private share({ memberHtml, contexts }: Share, at: number): HTMLElement[] {
    if (contexts.length < 2) return [];
    const count = this.offer.premisesHtml.length;
    const option = (context: Share["contexts"][number], position: number): HTMLElement => {
      const choose = (): void => {
        this.choice.contexts[at] = position;
        void this.update();
      };
      const name = make("span", "note", math(context.nameHtml));
      return radio(
        `share${at}`,
        position === 0,
        choose,
        destination(context.premises, count),
        name,
      );
    };
    const [member, group] = [math(memberHtml), make("div", "row", ...contexts.map(option))];
    group.role = "radiogroup";
    group.ariaLabel = member.textContent;
    return [member, group];
  }

  private unknown({ nameHtml, range, usual, candidates }: Unknown, at: number): HTMLElement {
    const input = make("input", "typed");
    Object.assign(input, { type: "text", spellcheck: false, autocapitalize: "off" });
    input.required = usual === null;
    input.placeholder = usual || range;
    input.value = this.choice.values[at] ?? "";
    const enter = (text: string): void => {
      this.choice.values[at] = text;
      void this.update();
    };
    input.addEventListener("input", () => enter(input.value));
    const candidate = ({ typed, shownHtml }: Unknown["candidates"][number]): HTMLElement => {
      const take = (): void => {
        input.value = typed;
        input.focus();
        enter(typed);
      };
      return button("chip", take, math(shownHtml));
    };
    const field = make("label", "field", math(nameHtml), " = ", input);
    return make("div", "row", field, ...candidates.map(candidate));
  }

  private async update(): Promise<Chosen | null> {
    const chosen = await this.ask(this.choice);
    if (chosen === null) return null;
    const result = make(
      "div",
      "scroll",
      make("span", "note", "Gives "),
      premises(chosen.premisesHtml),
    );
    show(this.preview, chosen.problem === null ? result : complaint(chosen.problem));
    return chosen;
  }
}
