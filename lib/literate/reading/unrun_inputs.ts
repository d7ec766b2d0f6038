// A REPL's inputs that stand where they are not run.
import { adviceOnTestsFor } from "../reporters/reasons.ts";
import type { CodeBlock } from "./code_blocks.ts";
import { type Problem, warning } from "./problem.ts";
import {
  type DeclaredRepl,
  mayBeInput,
  mayStandFor,
  openingRow,
  resemblesInput,
} from "./prompts.ts";

/** For a block that gives no test. `functionality` is the one that it belongs to, if any. */
export function unrunInput(
  { rows, fence }: CodeBlock,
  functionality: string | undefined,
  repls: readonly DeclaredRepl[],
): Problem | undefined {
  for (const repl of repls.filter((each) => each.functionality === functionality)) {
    const opening = openingRow(rows, repl);
    const row = opening && resemblesInput(opening.text, repl)
      ? opening
      : rows.find(({ text }) => mayBeInput(text, repl, false));
    const message = "this is not run: a REPL's fence must start with its prompt, unindented";
    if (row) return warning(row.line, message);
  }

  const language = fence?.label.language ?? "";
  for (const repl of repls) {
    const row = openingRow(rows, repl);
    if (!row || !mayBeInput(row.text, repl, language === "" || mayStandFor(language, repl))) {
      continue;
    }
    const name = repl.functionality;
    const advice = fence
      ? `add \`functionality="${name}"\` to its fence's label, or else \`ignore\``
      : `put \`-> Tests for functionality "${name}"\` before it, or put it in a fence labelled \`${name}\``;
    const notes = functionality === undefined ? [adviceOnTestsFor(name)] : [];
    const message = `this starts with the prompt of "${name}", but is not run; ${advice}`;
    return warning(row.line, message, notes);
  }
  return undefined;
}
