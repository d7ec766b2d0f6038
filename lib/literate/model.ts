import type { Diagnostic } from "../core/diagnostic.ts";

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

export function isMarked(test: SpecTest, mark: "skip" | "xfail", implementation: string): boolean {
  return test[mark] === true || (test[mark]?.includes(implementation) ?? false);
}

export type Expectation = Pick<SpecTest, "kind" | "expected" | "alsoExpected">;

/** What would pass in place of a wrong expectation, keeping the patterns that match. */
export interface Revised extends Expectation {
  /** Whether a run that was expected to succeed has failed. */
  isNewError?: boolean;
}

/** The functionality of a transcript's commands. Each line of their `expected` has its newline. */
export const TRANSCRIPT = "Shell transcript";

/** How a transcript is written. */
export interface TranscriptStyle {
  prompt: string;
  continuation?: string;
  /** Only a shell's has exit statuses, comments, and lines that a backslash continues. */
  isShell?: boolean;
}

export const SHELL_STYLE: TranscriptStyle = { prompt: "$ ", continuation: "> ", isShell: true };

/** Something that happens in the shell or REPL of a document's transcripts. */
export type TranscriptStep =
  | { kind: "start"; line: number; text: string }
  | { kind: "shell"; line: number; text: string }
  | { kind: "command"; line: number; text: string; test: SpecTest }
  | { kind: "file"; line: number; name: string; text: string };

/** How a dialect runs shell commands. */
export interface ShellManners {
  /** The shell for transcripts, unless another is chosen. */
  program: string;
  /** Whether output that is not UTF-8 is dropped, as falderal drops it. */
  dropsStrayBytes: boolean;
  /** Whether a crash that passes for an expected error gets a warning. */
  warnsOfCrashes: boolean;
  /** What is set for transcripts. */
  environment: Readonly<Record<string, string>>;
  /** Whether a document runs as under cram. See `lib/shell/transcripts/cram_driver.ts`. */
  isOneScript: boolean;
}

/** A test, with what reports and updates need to know about how it was written. */
export interface WrittenTest extends SpecTest {
  /** The body less the preludes before it, if there are any. */
  ownBody?: string;
  /** The tests whose expectations are its `preludeOutput`. */
  preludeTests?: readonly WrittenTest[];
  /** What to say if it fails. */
  hint?: string;
  lastLine: number;
  heading: string;
  paragraph: string;
  /**
   * The first line of the expectation, what precedes its introducer, and that introducer. In a cram
   * file, `prose` is the lines that wrongly stand among those of the expectation.
   */
  expectation: { line: number; prefix: string; introducer: string; prose?: string[] };
  /** For a command of a transcript: all that its process is given, and the commands of its fence. */
  transcript?: {
    steps: readonly TranscriptStep[];
    style: TranscriptStyle;
    fence: readonly WrittenTest[];
  };
  /** Why it has likely been read wrongly. */
  doubt?: string;
  /**
   * Set if its fence has a language such as `json`, while other tests under the same pragma have not. It
   * may then be an illustration. The fences with that language under that pragma share one object.
   */
  oddFences?: { language: string };
}

/** A `Functionality ... is implemented by ...` pragma. */
export interface ShellDeclaration {
  file: string;
  line: number;
  functionality: string;
  /** What reports call it, in place of its command. */
  name?: string;
  command: string;
  condition?: string;
  /** Only if the command starts a REPL. */
  repl?: Repl;
}

export interface Repl extends TranscriptStyle {
  /** Whether it repeats each line that it is sent. */
  echoes: boolean;
}

export interface Document {
  tests: WrittenTest[];
  declarations: ShellDeclaration[];
  /** Malformed blocks. */
  errors: Diagnostic[];
  /** Text that is not a test or a pragma, but may have been meant as one. */
  warnings: Diagnostic[];
  /** Each name after `skip=` or `xfail=`, and the warning for if no implementation has it. */
  markedNames: { name: string; warning: Diagnostic }[];
  /** Fences' languages that stand for no functionality, in lower case. */
  unknownLanguages: ReadonlySet<string>;
  /** The first lines of the fences that belong to a functionality, but hold no test. */
  illustrations: number[];
}

export interface Outcome {
  /** "broken" is a run that gave no answer to compare, and its text says why. */
  kind: "output" | "error" | "broken";
  /** For one that is "broken": whether the test asked to be skipped. */
  isSkipped?: boolean;
  /** For one that a mark has made "broken": the text that it had. */
  answer?: string;
  /** A byte that is not UTF-8 is a lone surrogate, from U+DC80 up. */
  text: string;
  /** What went to stderr if `text` is output, and to stdout if it is an error. */
  otherText?: string;
  /** What a shell command did. It has no status if it was cut short. `folder` held its files. */
  process?: { status?: number; stdout: string; stderr: string; folder?: string };
  /** Why this text would not do as an expectation, if it would not. */
  flaw?: string;
  /** What the implementation can say about an unexpected result, a line each. */
  hint?: string;
  /** What must be said even if the test passes. */
  warning?: string;
}

/** One way to run the tests of a functionality. */
export interface Executor {
  name: string;
  timeoutSeconds: number;
  ignoresTrailingSpaces?: boolean;
  /** Whether its tests depend on each other, so that they run one by one and in order. */
  isSerial?: boolean;
  /** Whether a test that asks to be skipped has those before it skipped too. It must be serial. */
  skipsAllOrNone?: boolean;
  /** Work that the test needs, which does not count towards its time. */
  prepare?(test: SpecTest, signal: AbortSignal): Promise<void>;
  /** Must settle soon after `signal` aborts. */
  run(test: SpecTest, signal: AbortSignal): Promise<Outcome>;
  /** Called after its last test, and timed apart from that. It may give a warning. */
  close?(signal: AbortSignal): Promise<string | undefined>;
}

/** An implementation that is known but not to be run. */
export interface Skipped {
  name: string;
  skippedBecause: string;
}

export interface Result<Test extends SpecTest = WrittenTest> {
  test: Test;
  implementation: string;
  status: "passed" | "failed" | "skipped";
  /** For a skipped test, "broken" with the reason. */
  outcome: Outcome;
  /** Only for a test that gave a wrong answer. */
  revised?: Revised;
  seconds: number;
  /** Whether it is marked `xfail`, so that it says nothing of the right answer. */
  isMarked?: boolean;
}

/** Whether `--update` has mended a failure. A new expectation does not mend an `xfail` that passes. */
export function isMended(
  { status, test, isMarked }: Result,
  mended?: ReadonlySet<WrittenTest>,
): boolean {
  return status === "failed" && !isMarked && mended?.has(test) === true;
}

export function withHint(outcome: Outcome, hint: string | undefined): Outcome {
  return hint ? { ...outcome, hint: outcome.hint ? `${hint}\n${outcome.hint}` : hint } : outcome;
}

export function staysFailed(result: Result, mended?: ReadonlySet<WrittenTest>): boolean {
  return result.status === "failed" && !isMended(result, mended);
}

const RARE_FIELDS = [
  "alsoExpected",
  "timeoutSeconds",
  "skip",
  "xfail",
  "preludeOutput",
  "prompt",
] as const;

/** Only a test's own fields, in the order that reports promise. */
export function plainTest(test: SpecTest): SpecTest {
  const { file, line, functionality, body, input, kind, expected } = test;
  const plain = { file, line, functionality, body, input, kind, expected };
  const rare = RARE_FIELDS.filter((key) => test[key] !== undefined);
  return Object.assign(plain, ...rare.map((key) => ({ [key]: test[key] })));
}

/** Text as it is compared: LF line ends, and none at either edge. */
export function normalised(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && "\r\n".includes(text[start])) start++;
  while (end > start && "\r\n".includes(text[end - 1])) end--;
  return text.slice(start, end).replaceAll("\r\n", "\n");
}
