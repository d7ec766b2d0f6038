import type { Declaration, Repl } from "../model/document.ts";
import { afterIntroducer, type BlockRow } from "./block_row.ts";
import { withPlainSpaces } from "./source_line.ts";

export type Pragma =
  | { kind: "tests-for"; functionality: string }
  | ImplementationPragma
  | { kind: "start" | "shell"; command: string }
  | { kind: "encoding"; encoding: string };

export interface ImplementationPragma {
  kind: "implementation";
  declaration: Omit<Declaration, "file" | "line" | "repl">;
  repl?: WrittenRepl;
}

/** Its prompts still have their quotes or slashes. */
export interface WrittenRepl extends Pick<Repl, "echoes" | "usesTerminal"> {
  prompt: string;
  continuation: string | undefined;
}

export const PRAGMA_START =
  /^->\s*(Tests\s+for\b|Functionality\b|Transcripts\s+(?:start|use)\b|encoding\s*:)/;

export const KNOWN_PRAGMAS: readonly string[] = [
  'Tests for functionality "NAME"',
  'Functionality "NAME" is implemented by shell command "COMMAND"',
  'Functionality "NAME" is implemented as "NAME" by shell command "COMMAND"',
  'Functionality "NAME" is implemented by REPL "COMMAND" with prompt "PROMPT" and "PROMPT"',
  'Functionality "NAME" is implemented by terminal REPL "COMMAND" with prompt /PATTERN/',
  'Transcripts start with shell command "COMMAND"',
  'Transcripts use shell "SHELL"',
];

const TESTS_FOR = /^Tests\s+for\s*(?:functionality\s*)?(["'])(.*)\1$/;
const IMPLEMENTED_BY =
  /^Functionality\s*(["'])(.*?)\1\s*is\s+implemented\s+(?:as\s*(["'])(.+?)\3\s*)?by\s+(shell\s+command|(?:echoing\s+)?(?:terminal\s+)?REPL)\s*"(.*)$/;
const START = /^Transcripts\s+start\s+with\s+shell\s+command\s*"(.*)"$/;
const SHELL = /^Transcripts\s+use\s+shell\s*"(.+)"$/;
// Commands may hold quotes of their own, unescaped, so they end where the next keywords start.
const BUT_ONLY_IF = /(?<=["/])\s*but\s+only\s+if\s+shell\s+command\s*"/;
const WITH_CONDITION = new RegExp(`^(.*?)(?:${BUT_ONLY_IF.source}(.*)"\\s*succeeds)?$`);
const WITH_PROMPTS = /^(.*?)"\s*with\s+prompt\s*("\s*\S.*?"|\/.*?\/)(?:\s*and\s*(".+"|\/.*\/))?$/;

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
  return implementationIn(text);
}

function implementationIn(text: string): ImplementationPragma | undefined {
  const parts = IMPLEMENTED_BY.exec(text);
  if (!parts) return undefined;
  const [, , functionality, , name, means, rest] = parts;
  const [, what, condition] = WITH_CONDITION.exec(rest) ?? [];
  if (what === undefined || BUT_ONLY_IF.test(what)) return undefined;

  const isRepl = means.endsWith("REPL");
  const [, command, prompt, continuation] = (isRepl ? WITH_PROMPTS : /^(.*)"$/).exec(what) ?? [];
  if (command === undefined) return undefined;
  const declaration = { functionality, name, command, condition };
  if (!isRepl) return { kind: "implementation", declaration };
  const [echoes, usesTerminal] = [means.includes("echoing"), means.includes("terminal")];
  const repl = { prompt, continuation, echoes, usesTerminal };
  return { kind: "implementation", declaration, repl };
}
