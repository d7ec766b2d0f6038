import { type Prompts, textPrompt } from "./prompt.ts";
import type { UpdateBlocker } from "./update_blocker.ts";

/** Anything in a document that is run and checked. Code that treats the kinds apart asks `kind`. */
export type Test = Example | TranscriptTest;

/** A test that is typed at a prompt, and so depends on those before it. */
export type TranscriptTest = ShellCommand | CramCommand | ReplInput;

/** A program with its result: `6 * 7`, and then `===> 42`. */
export interface Example extends TestBase {
  kind: "example";
  /** What the program is given to read. */
  input: string | null;
  /** What is run before the body, if anything is. */
  prelude?: Prelude;
  /** What starts the first line of its expectation, such as `===>` or `?`. */
  introducer: string;
  /**
   * Set if its fence has a language such as `json`, while other tests under the same pragma have not.
   * It may then be an illustration. The fences with that language under that pragma share one object.
   */
  possibleIllustrations?: { language: string };
}

/** A `$ ` line of a `console test` fence. */
export interface ShellCommand extends TranscriptTestBase {
  kind: "shell-command";
}

/** A `$ ` line of a cram file. */
export interface CramCommand extends TranscriptTestBase {
  kind: "cram-command";
  /** Lines without the indent that stand among those of the expectation. Cram fails such a test. */
  strayProse: readonly string[];
}

/** What is typed at a REPL's prompt. */
export interface ReplInput extends TranscriptTestBase {
  kind: "repl-input";
}

export interface TestBase {
  file: string;
  /** Its first and last lines, counted from 1. */
  line: number;
  lastLine: number;
  functionality: string;
  /** The program or command, without prompts or preludes. */
  body: string;
  expectation: Expectation;
  /** Where the expectation starts, or would if it has no lines. */
  expectationLine: number;
  /** What starts each line of its block: an indent, or the marks of a quote. */
  margin: string;
  /** The nearest heading and paragraph above it. Each is empty if there is none. */
  heading: string;
  paragraph: string;
  /** The innermost that it stands in. Absent before the first heading. */
  section?: Section;
  settings: Settings;
  /** Set if it has likely been read otherwise than it was meant. */
  updateBlocker?: UpdateBlocker;
  /** What to say if it fails. */
  hint?: string;
}

interface TranscriptTestBase extends TestBase {
  prompts: Prompts;
  /** For each line of the body, the prompt that the document shows. */
  shownPrompts: readonly string[];
  transcript: Transcript;
  /** The tests of its fence or indented block, itself among them. */
  block: readonly TranscriptTest[];
}

/** A heading, and all that is under it. Each is one object, for all its tests. */
export interface Section {
  heading: string;
  level: number;
  outer: Section | undefined;
}

export interface Expectation {
  /** Whether the run should succeed or fail. A transcript's is "output", with any status in its text. */
  kind: "output" | "error";
  /** The whole output, or a part of the error. In a transcript, each line has its newline. */
  text: string;
  /** Only in an example with both kinds: a part of stderr after output, or stdout after an error. */
  otherText?: string;
}

/** What a fence's label says of each test in it. */
export interface Settings {
  timeoutSeconds?: number;
  /** The implementations that it is not run on, or true for all. */
  skip?: true | readonly string[];
  /** Likewise, those that are known to fail it. */
  xfail?: true | readonly string[];
}

export interface Prelude {
  /** Each line has its newline. */
  text: string;
  /** Those of its own tests that say what it prints. */
  tests: readonly Pick<Example, "expectation">[];
}

/** All that one document gives to one shell or REPL, from all its blocks. */
export interface Transcript {
  steps: readonly TranscriptStep[];
  /** The shell that a pragma chose. */
  shell?: string;
}

export type TranscriptStep =
  | { kind: "start"; line: number; text: string }
  | { kind: "test"; line: number; text: string; test: TranscriptTest }
  | { kind: "file"; line: number; text: string; name: string };

/** The functionality of a shell's or cram file's commands. */
export const SHELL_FUNCTIONALITY = "Shell transcript";

export const SHELL_PROMPTS = { prompt: textPrompt("$ "), continuation: textPrompt("> ") };

export function isForShell(test: Test): test is ShellCommand | CramCommand {
  return test.kind === "shell-command" || test.kind === "cram-command";
}

/** All that an implementation is given to run: any preludes, and then the body. */
export function programOf(test: Test): string {
  return test.kind === "example" && test.prelude ? test.prelude.text + test.body : test.body;
}

export function isMarked(test: Test, mark: "skip" | "xfail", implementation: string): boolean {
  const names = test.settings[mark];
  return names === true || (names?.includes(implementation) ?? false);
}

export function isSameExpectation(a: Expectation, b: Expectation): boolean {
  return a.kind === b.kind && a.text === b.text && a.otherText === b.otherText;
}

/** The lines of both texts of an expectation or an answer. */
export function linesIn({ text, otherText = "" }: Expectation): string[] {
  return `${text}\n${otherText}`.split("\n");
}

/** A copy of an expectation or an answer, with each line of both texts changed. */
export function mapLines<Both extends Expectation>(
  both: Both,
  change: (line: string) => string,
): Both {
  const changed = (text: string): string => text.split("\n").map(change).join("\n");
  return {
    ...both,
    text: changed(both.text),
    otherText: both.otherText && changed(both.otherText),
  };
}
