import { VARIABLES, variablesIn } from "../../literate/variables.ts";
import { isPlainWord, shellWord } from "../processes/shell_word.ts";
import { type Piece, type Quoting, scan, type SimpleCommand, textOf, type Word } from "./scan.ts";

/** A value that could not be kept as text. */
export class UnsafeSubstitution extends Error {}

/** Text to put in place of a stretch of a script. */
interface Edit {
  start: number;
  end: number;
  text: string;
}

const SHELL_NAME = "(?:ba|da|a|k|mk|z|ya|po)?sh";
const SHELL = new RegExp(`^${SHELL_NAME}$`);
/** An expansion that may give a shell, such as `$SHELL` or `$(command -v bash)`. */
const MAY_GIVE_SHELL = new RegExp(String.raw`\$\{?\w*(?:sh|SH|SHELL)\b|(?<![\w.])${SHELL_NAME}\b`);
const OPTION_WITH_VALUE = /^(?:[-+]\w*[oO]|--rcfile|--init-file)$/;
/** What may stand before the name of the program that is really run. */
const PREFIX = /^(?:\w+=|-|(?:command|builtin|exec|env|sudo)$)/;
const TAKES_SCRIPT_AFTER_C = /(?:^|\/)(?:su|runuser|flock|script)$/;
/** Without letters or expansions, arithmetic can do nothing but calculate. */
const ARITHMETIC = /^[-+*/%<>=!&|^~?:()\d\s]*$/;

/**
 * Replaces each `%(variable)`. A value is assigned to a shell variable in front of the script, and only
 * a reference to that goes into it. In `sh -c '... %(x)'` this is done twice: first for the inner
 * script, and then the text that was added to it is a value for the outer one.
 */
export function substitute(command: string, values: ReadonlyMap<string, string>): string {
  // Plain paths go in as they are, so that they also work inside a program in another language.
  const script = command.replace(/%\([\w-]+\)/g, (name) => {
    const value = VARIABLES.get(name)?.as === "text" ? undefined : values.get(name);
    return value !== undefined && isPlainWord(value) ? value : name;
  });
  if (variablesIn(script).length === 0) return script;
  const edits = editsFor(script, values, { count: 0 });
  return edits.reduceRight(
    (rest, { start, end, text }) => rest.slice(0, start) + text + rest.slice(end),
    script,
  );
}

/** Why the command's variables cannot be kept as text, if they cannot. */
export function whyUnsafe(command: string): string | undefined {
  try {
    substitute(command, new Map(VARIABLES.keys().map((name) => [name, "0"])));
    return undefined;
  } catch (error) {
    if (error instanceof UnsafeSubstitution) return error.message;
    throw error;
  }
}

/** In the order of the script. */
function editsFor(
  script: string,
  values: ReadonlyMap<string, string>,
  names: { count: number },
): Edit[] {
  const { commands, variables } = scan(script);
  const assignments: Edit = { start: 0, end: 0, text: "" };
  const edits = [assignments];
  const put = (start: number, end: number, quoting: Quoting, value: string): void => {
    const name = `wanda_${++names.count}`;
    assignments.text += `${name}=${shellWord(value)}; `;
    edits.push({ start, end, text: referenceTo(name, quoting, value, script.slice(start, end)) });
  };

  const outer = new Set(variables);
  const assigned = commands.flatMap(({ words }) => words)
    .flatMap((word) => word.some(isVariable) ? /^(\w+)=/.exec(textOf(word))?.[1] ?? [] : []);
  for (const command of commands) {
    const pieces = innerScript(command);
    const copy = pieces.find(({ kind, text }) =>
      kind === "expansion" &&
      (variablesIn(text).length > 0 || assigned.includes(/^\$\{?(\w+)/.exec(text)?.[1] ?? ""))
    );
    if (copy) {
      throw new UnsafeSubstitution(`${copy.text} holds a variable, and would be run as code`);
    }
    // A script that is one variable and nothing else is meant to be run.
    if (!pieces.some(isVariable) || pieces.filter(({ text }) => text.trim()).length === 1) continue;
    const texts = pieces.map(({ kind, text }) => kind === "expansion" ? "_" : text);
    const pieceAt = pieces.flatMap((piece, i) => Array<Piece>(texts[i].length).fill(piece));
    for (const edit of editsFor(texts.join(""), values, names)) {
      const { start, end, quoting } = pieceAt[edit.start];
      put(start, edit.end > edit.start ? end : start, quoting, edit.text);
    }
    for (const piece of pieces) outer.delete(piece);
  }
  for (const { start, end, quoting, text } of outer) put(start, end, quoting, values.get(text)!);
  return edits.sort((a, b) => a.start - b.start || a.end - b.end);
}

function referenceTo(name: string, quoting: Quoting, value: string, variable: string): string {
  const reference = `\${${name}}`;
  if (quoting === "unsure") {
    throw new UnsafeSubstitution(`${variable} may not stay text where it stands`);
  }
  if (quoting === "arithmetic" && !ARITHMETIC.test(value)) {
    throw new UnsafeSubstitution(
      `${variable} stands in arithmetic, and holds more than numbers and signs`,
    );
  }
  if (quoting === "none") return `"${reference}"`;
  return quoting === "single" ? `'"${reference}"'` : reference;
}

/** What the command hands to a shell as code. */
function innerScript({ words, fed }: SimpleCommand): Piece[] {
  const texts = words.map(textOf);
  const name = texts.findIndex((text) => !PREFIX.test(text));
  if (texts[name] === "eval") return joined(words.slice(name + 1));
  if (texts[name] === "trap") return words[name + 1] ?? [];
  // Their scripts follow options and a host, which cannot be told apart from here.
  if (["ssh", "watch"].includes(texts[name])) {
    refuseVariablesIn(words, `${texts[name]} would run it as code`);
  }

  const shell = words.findIndex((word, i) => isShell(word) || TAKES_SCRIPT_AFTER_C.test(texts[i]));
  if (shell < 0) return [];
  const operandAfter = (start: number): number =>
    texts.findIndex((text, i) =>
      i > start && !/^[-+]/.test(text) && !OPTION_WITH_VALUE.test(texts[i - 1])
    );
  const option = texts.findIndex((text, i) => i > shell && /^-[a-zA-Z]*c[a-zA-Z]*$/.test(text));
  const operand = operandAfter(isShell(words[shell]) ? shell : option);
  if (option >= 0 && option < operand) return words[operand];
  if (shell === name && operand < 0 && !isJustPassedOn(fed)) {
    refuseVariablesIn(fed, `${texts[shell]} would read it as code`);
  }
  return [];
}

/** Only what follows the last slash names the program. */
function isShell(word: Word): boolean {
  const name = word.slice(word.findLastIndex(({ text }) => text === "/") + 1);
  return SHELL.test(textOf(name)) ||
    name.some(({ kind, text }) => kind === "expansion" && MAY_GIVE_SHELL.test(text));
}

/** Whether no text is added to a variable on its way into a pipe. */
function isJustPassedOn([program = [], ...rest]: Word[]): boolean {
  const isEcho = /^(echo|printf)$/.test(textOf(program));
  return [program, ...rest].every((word) => word.length === 1 || !word.some(isVariable)) &&
    (!isEcho ||
      rest.every((word) => word.some(isVariable) || /^(-\w+|%s(\\n)?)$/.test(textOf(word))));
}

function joined(words: Word[]): Piece[] {
  return words.flatMap((word) => {
    const last = word.at(-1);
    return last ? [...word, { ...last, kind: "character", text: " " }] : [];
  });
}

function refuseVariablesIn(words: Word[], why: string): void {
  const variable = words.flat().find(isVariable);
  if (variable) throw new UnsafeSubstitution(`${variable.text} may not stay text: ${why}`);
}

function isVariable({ kind }: Piece): boolean {
  return kind === "variable";
}
