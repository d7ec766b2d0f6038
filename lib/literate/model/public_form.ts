// A test as `mod.ts` and `--list` show it. That form is a promise, and the runner's own is not.
import { textPrompt } from "./prompt.ts";
import { programOf, type Test } from "./test.ts";

/** One example in a literate spec. */
export interface SpecTest {
  /** The document's name. */
  file: string;
  /** Its first line, counted from 1. */
  line: number;
  /** The name of what it tests. */
  functionality: string;
  /** The program. */
  body: string;
  /** What the program is given to read, if anything. */
  input: string | null;
  /** Whether the program should succeed or fail. */
  kind: "output" | "error";
  /** The whole output, or a part of the error. */
  expected: string;
  /** Only in a test with both kinds: a part of stderr after output, or stdout after an error. */
  alsoExpected?: string;
  /** Only where its fence has a `timeout=`: how long it may take. */
  timeoutSeconds?: number;
  /** Only where its fence says `skip`: the implementations that it is not run on, or true for all. */
  skip?: true | readonly string[];
  /** Likewise for `xfail`: those that are known to fail it. */
  xfail?: true | readonly string[];
  /** Only after preludes that are tests: what each expects. `expected` may leave that out. */
  preludeOutput?: readonly string[];
  /** Only for an input to a REPL: the prompt that it is typed at. Each line of `expected` has its newline. */
  prompt?: string;
}

/** Its fields are in the order that reports promise, and those that do not apply are absent. */
export function toSpecTest(test: Test): SpecTest {
  const { file, line, functionality, expectation, settings } = test;
  const plain: SpecTest = {
    file,
    line,
    functionality,
    body: programOf(test),
    input: test.kind === "example" ? test.input : null,
    kind: expectation.kind,
    expected: expectation.text,
  };
  if (expectation.otherText !== undefined) plain.alsoExpected = expectation.otherText;
  Object.assign(plain, settings);
  if (test.kind === "example" && test.prelude?.tests.length) {
    plain.preludeOutput = test.prelude.tests.map((each) => each.expectation.text);
  }
  if (test.kind === "repl-input") plain.prompt = test.shownPrompts[0];
  return plain;
}

/**
 * A test that can be run and judged, but not updated: how it was written is not known. A shell's
 * command becomes an example, since nothing but its functionality tells it apart.
 */
export function fromSpecTest(plain: SpecTest): Test {
  const { file, line, functionality, body, input, prompt, timeoutSeconds, skip, xfail } = plain;
  const common = {
    file,
    line,
    lastLine: line,
    functionality,
    body,
    expectation: { kind: plain.kind, text: plain.expected, otherText: plain.alsoExpected },
    expectationLine: line,
    margin: "",
    heading: "",
    paragraph: "",
    settings: { timeoutSeconds, skip, xfail },
  };
  if (prompt !== undefined) {
    return {
      ...common,
      kind: "repl-input",
      prompts: { prompt: textPrompt(prompt) },
      shownPrompts: [prompt],
      transcript: { steps: [] },
      block: [],
    };
  }
  // The preludes' text is in the body already.
  const prelude = plain.preludeOutput && {
    text: "",
    tests: plain.preludeOutput.map((text) => ({ expectation: { kind: "output" as const, text } })),
  };
  return { ...common, kind: "example", input, prelude, introducer: "" };
}
