// Where work comes from: the address, the examples, the browser's storage, or a file.

import { find, make, show } from "./dom";
import type { Example } from "./protocol";
import { current, type Kept, newKey, shelved } from "./shelf";
import { fromLink, LINK, type Tab, type Work, workOn } from "./work";

const ADVICE = `// One rule of this calculus has a slip, so cut fails.
// Click Cut among the verdicts to see where.
// Then mend the rule here, and press Decide.
`;

export function fresh(work: Work, address: string): Kept {
  return { key: newKey(), title: "Untitled", time: Date.now(), address, work };
}

export class Library {
  private readonly select = find("examples", HTMLSelectElement);
  private readonly examples: Example[];
  private readonly tutorial: Example = {
    name: "tutorial",
    about: "Exclusive or, with a slip to find",
    text: ADVICE + TUTORIAL,
  };

  constructor(builtIn: Example[], tab: () => Tab, open: (kept: Kept) => void) {
    this.examples = [this.tutorial, ...builtIn];
    this.select.addEventListener("change", () => {
      const { value } = this.select;
      const example = this.example(value);
      if (example !== null) example.work.tab = tab();
      const kept = example ?? shelved().find((own) => own.key === value);
      if (kept !== undefined) open(kept);
    });
  }

  /** What the address asks for, or else a sentence on why that cannot be had. */
  async addressed(): Promise<Kept | string | null> {
    const name = new URLSearchParams(location.search).get("logic");
    const isLink = location.hash.startsWith(LINK);
    if (name === null && !isLink) return null;
    const [address, before] = [location.search + location.hash, current()];
    if (before?.address === address) return before;
    if (name !== null && !isLink) {
      return this.example(name) ?? `There is no bundled logic \`${name.slice(0, 60)}\`.`;
    }
    const work = await fromLink(location.hash);
    return typeof work === "string" ? work : fresh(work, address);
  }

  /** Where the user left off, or else the tutorial. */
  latest(): Kept {
    return current() ?? shelved()[0] ?? this.first();
  }

  first(): Kept {
    return fresh(workOn(this.tutorial.text), `?logic=${this.tutorial.name}`);
  }

  list(shown: Kept): void {
    const group = (label: string, options: HTMLOptionElement[]): HTMLElement | null =>
      options.length === 0 ? null : Object.assign(make("optgroup", "", ...options), { label });
    const when = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
    const kept = shelved().filter((own) => Number.isFinite(own.time));
    const example = new URLSearchParams(shown.address).get("logic")?.toLowerCase();
    const isListed = example !== undefined || kept.some((own) => own.key === shown.key);
    show(
      this.select,
      !isListed && new Option(shown.title, shown.key),
      group(
        "Your work",
        kept.map((own) => new Option(`${own.title}, ${when.format(own.time)}`, own.key)),
      ),
      group(
        "Examples",
        this.examples.map((own) => new Option(`${own.name}: ${own.about}`, own.name)),
      ),
    );
    this.select.value = example ?? shown.key;
  }

  private example(name: string): Kept | null {
    const found = this.examples.find((own) => own.name === name.toLowerCase());
    return found ? fresh(workOn(found.text), `?logic=${found.name}`) : null;
  }
}
