// Steps through the elimination of the cuts and lemmas of a finished derivation.

import type { Desk } from "./desk";
import { centre, counted, fill, find, make, part, show } from "./dom";
import type { Prover } from "./menu";
import type { Stage } from "./protocol";

export class Stepper {
  private total = 0;
  private readonly slider = find("stage", HTMLInputElement);

  constructor(
    private readonly desk: Desk,
    private readonly prover: Prover,
  ) {
    const made = (): number => desk.work.stage ?? 0;
    const targets: Record<string, () => number> = {
      "stage-first": () => 0,
      "stage-back": () => Math.max(0, made() - 1),
      "stage-next": () => Math.min(this.total, made() + 1),
      "stage-last": () => this.total,
    };
    for (const [id, target] of Object.entries(targets)) {
      part(id).addEventListener("click", () => void this.go(target()));
    }
    this.slider.addEventListener("input", () => void this.go(this.slider.valueAsNumber));
  }

  /** Returns whether the stage is shown. */
  async go(reductions: number): Promise<boolean> {
    this.desk.change({ stage: reductions });
    const { proof } = this.desk.work;
    const stage = await this.prover.ask("Eliminating", "stage", { proof, reductions });
    if (stage === null) return false;
    this.desk.change({ stage: stage.made });
    part("building").hidden = true;
    part("eliminating").hidden = false;
    this.draw(stage);
    return true;
  }

  hide(): void {
    part("building").hidden = false;
    part("eliminating").hidden = true;
  }

  private draw({ made, total, derivationHtml, next }: Stage): void {
    this.total = total;
    this.slider.max = `${total}`;
    this.slider.value = `${made}`;
    // Not `disabled`, which would take the focus from the button that was just pressed.
    for (const id of ["stage-first", "stage-back"]) part(id).ariaDisabled = `${made === 0}`;
    for (const id of ["stage-next", "stage-last"]) part(id).ariaDisabled = `${made === total}`;
    const status =
      made === total
        ? `Done, after ${counted(total, "reduction")}.`
        : `${made} of ${counted(total, "reduction")} made. The dashed line is next.`;
    show(part("stage-status"), status);
    const whole = fill(part("stage-derivation"), derivationHtml);
    centre(whole.querySelector(".claimed") ?? whole.querySelector(".beside > .tree > .step"));
    const title = next && fill(make("span", ""), next.titleHtml);
    show(
      part("stage-reduction"),
      next && make("p", "", make("b", "", `Reduction ${made + 1}. `), title),
      next && fill(make("div", ""), next.figureHtml),
    );
  }
}
