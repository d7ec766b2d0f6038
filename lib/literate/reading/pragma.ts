import type { Declaration } from "../model/document.ts";
import { afterIntroducer, type BlockRow } from "./block_row.ts";
import { withPlainSpaces } from "./source_line.ts";

export type Pragma =
  | { kind: "tests-for"; functionality: string }
  | { kind: "implementation"; declaration: Omit<Declaration, "file" | "line"> }
  | { kind: "start" | "shell"; command: string }
  | { kind: "encoding"; encoding: string };

export const PRAGMA_START =
  /^->\s*(Tests\s+for\b|Functionality\b|Transcripts\s+(?:start|use)\b|encoding\s*:)/;

export const KNOWN_PRAGMAS: readonly string[] = [
  'Tests for functionality "NAME"',
  'Functionality "NAME" is implemented by shell command "COMMAND"',
  'Functionality "NAME" is implemented as "NAME" by shell command "COMMAND"',
  'Functionality "NAME" is implemented by REPL "COMMAND" with prompt "PROMPT" and "PROMPT"',
  'Transcripts start with shell command "COMMAND"',
  'Transcripts use shell "SHELL"',
];

const TESTS_FOR = /^Tests\s+for\s*(?:functionality\s*)?(["'])(.*)\1$/;
const IMPLEMENTED_BY =
  /^Functionality\s*(["'])(.*?)\1\s*is\s+implemented\s+(?:as\s*(["'])(.+?)\3\s*)?by\s+(shell\s+command|(?:echoing\s+)?REPL)\s*"(.*)$/;
const START = /^Transcripts\s+start\s+with\s+shell\s+command\s*"(.*)"$/;
const SHELL = /^Transcripts\s+use\s+shell\s*"(.+)"$/;
// Commands may hold quotes of their own, unescaped, so they end where the next keywords start.
const BUT_ONLY_IF = /"\s*but\s+only\s+if\s+shell\s+command\s*"/;
const ONLY_IF = new RegExp(`^(.*?)(?:${BUT_ONLY_IF.source}(.*)"\\s*succeeds|")$`);
const WITH_PROMPT = /^(.*?)"\s*with\s+prompt\s*"(\s*\S.*?)(?:"\s*and\s*"(\s*\S.*))?$/;

/** Whether the row starts a pragma of a known kind, rather than continuing one. */
export function isPragma(row: BlockRow): boolean {
  return PRAGMA_START.test(row.text);
}

export function parsePragma(rows: readonly BlockRow[]): Pragma | undefined {
  const text = withPlainSpaces(rows.map((row) => afterIntroducer(row).trim()).join(" ")).trim();
  const encoding = /^encoding\s*:\s*(\S+)$/.exec(text);
  if (encoding) return { kind: "encoding", encoding: encoding[1] };
  const start = START.exec(text);
  if (start) return { kind: "start", command: start[1] };
  const shell = SHELL.exec(text);
  if (shell) return { kind: "shell", command: shell[1] };
  const testsFor = TESTS_FOR.exec(text);
  if (testsFor) return { kind: "tests-for", functionality: testsFor[2] };
  const declaration = declarationIn(text);
  return declaration && { kind: "implementation", declaration };
}

function declarationIn(text: string): Omit<Declaration, "file" | "line"> | undefined {
  const [, , functionality, , name, means, rest = ""] = IMPLEMENTED_BY.exec(text) ?? [];
  const [, what, condition] = ONLY_IF.exec(rest) ?? [];
  if (what === undefined || BUT_ONLY_IF.test(what)) return undefined;
  const common = { functionality, name, condition };
  if (!means.endsWith("REPL")) return { ...common, command: what };
  const [, command, prompt, continuation] = WITH_PROMPT.exec(what) ?? [];
  const repl = { prompt, continuation, echoes: means !== "REPL" };
  return command === undefined ? undefined : { ...common, command, repl };
}
