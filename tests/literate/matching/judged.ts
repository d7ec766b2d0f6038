// Tests of each kind, judged without a document or a process.
import { assertEquals } from "@std/assert";
import { judge } from "../../../lib/literate/matching/judge.ts";
import { textPrompt } from "../../../lib/literate/model/prompt.ts";
import { SHELL_PROMPTS } from "../../../lib/literate/model/test.ts";

export const PASSES = true;

export const output = (text, otherText) => ({ kind: "output", text, otherText });
export const error = (text, otherText) => ({ kind: "error", text, otherText });
export const exited = (text, status = 0) => ({ ...output(text), process: { status } });

export const example = (expectation, more) => ({ kind: "example", expectation, ...more });

const inTranscript = (kind, text, more) => (
  { kind, expectation: output(text), prompts: SHELL_PROMPTS, line: 1, block: [], ...more }
);
export const shellCommand = (text, more) => inTranscript("shell-command", text, more);
export const cramCommand = (text, strayProse = []) =>
  inTranscript("cram-command", text, { margin: "  ", strayProse });
export const replInput = (text, prompt = "> ", second = undefined) =>
  inTranscript("repl-input", text, {
    prompts: { prompt: textPrompt(prompt), continuation: second && textPrompt(second) },
  });

export async function mismatchOf(test, answer, options) {
  const verdict = await judge(test, answer, { usesPatterns: true, ...options });
  assertEquals(verdict.kind, verdict.mismatch ? "fail" : "pass");
  return verdict.mismatch;
}

/** The text that the expectation would have to have, or `PASSES`. */
export async function revisionOf(test, answer, options) {
  return (await mismatchOf(test, answer, options))?.revised.text ?? PASSES;
}

/** A test in which each row holds the arguments of `find`, and last what that must give. */
export function table(name, find, rows) {
  Deno.test(name, async () => {
    for (const row of rows) {
      assertEquals(await find(...row.slice(0, -1)), row.at(-1), Deno.inspect(row, { depth: 6 }));
    }
  });
}
