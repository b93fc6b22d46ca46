// A text with its errors underlined in place, and listed below it.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import {
  bracketMatching,
  HighlightStyle,
  indentUnit,
  StreamLanguage,
  syntaxHighlighting,
} from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { button, explanation, make, show } from "./dom";
import type { Problem } from "./protocol";

export const logicFile: Extension = [
  StreamLanguage.define({
    token(stream): string | null {
      if (stream.match(/^\/\/.*/)) return "comment";
      if (stream.match(/^r(#*)".*?"\1/) || stream.match(/^"(\\.|[^"\\])*"?/)) return "string";
      if (stream.match(/^[A-Z]\w*/)) return "typeName";
      if (!stream.match(/^\w+/)) stream.next();
      return null;
    },
    languageData: { commentTokens: { line: "//" } },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, color: "var(--faint)" },
      { tag: tags.string, color: "var(--link)" },
      { tag: tags.typeName, color: "var(--doubt)" },
    ]),
  ),
  indentUnit.of("    "),
  EditorView.lineWrapping,
];

/** The span of a place in one line, in the units of JavaScript strings. */
export function span(line: string, column: number, length: number): [number, number] {
  const characters = Array.from(line.slice(0, 2 * (column + length)));
  const units = (count: number): number => characters.slice(0, count).join("").length;
  return [units(column - 1), units(column - 1 + length)];
}

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private readonly list = make("div", "problems");

  /** `origin` is what the engine calls this text. */
  constructor(
    parent: HTMLElement,
    private readonly origin: string,
    language: Extension,
    onEdit: (text: string) => void,
  ) {
    this.extensions = [
      language,
      lineNumbers(),
      history(),
      bracketMatching(),
      // Control and Enter decides, and Tab leaves the editor.
      keymap.of([{ key: "Mod-Enter", run: () => true }]),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorView.contentAttributes.of({ "aria-label": `The ${origin} file` }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) onEdit(update.state.doc.toString());
      }),
    ];
    this.view = new EditorView({ parent, extensions: this.extensions });
    this.list.ariaLive = "polite";
    parent.append(this.list);
  }

  /** Starts afresh, with nothing to undo. */
  load(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    show(this.list);
  }

  report(error: Problem | null, warnings: Problem[]): void {
    const diagnostics: Diagnostic[] = [];
    const entry = (problem: Problem, severity: "error" | "warning"): HTMLElement => {
      const { place, message } = problem;
      const range = this.range(this.view.state.doc, problem);
      if (range !== null) diagnostics.push({ ...range, severity, message });
      const lead =
        range === null
          ? place !== null && `${place.origin}, line ${place.line}: `
          : button("link", () => this.go(range.from), `Line ${place?.line}`);
      return make("p", `problem ${severity}`, lead, " ", ...explanation(problem));
    };
    const entries = warnings.map((warning) => entry(warning, "warning"));
    show(this.list, error !== null && entry(error, "error"), ...entries);
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  private range(text: Text, { place }: Problem): { from: number; to: number } | null {
    if (place?.origin !== this.origin) return null;
    const line = text.line(Math.min(place.line, text.lines));
    const [from, to] = span(line.text, place.column, place.length);
    return { from: line.from + from, to: line.from + to };
  }

  private go(position: number): void {
    const anchor = Math.min(position, this.view.state.doc.length);
    this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.view.focus();
  }
}
