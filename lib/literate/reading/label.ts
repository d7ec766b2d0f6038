import { LIMITS } from "../../core/limits.ts";
import { didYouMean } from "../../core/suggest.ts";
import type { Settings } from "../model/test.ts";

/** What follows a fence's opening marks. */
export interface Label {
  /** As written, or "" if there is none. */
  readonly language: string;
  /** In lower case, the language among them. */
  readonly words: readonly string[];
  readonly values: ReadonlyMap<string, string>;
  /** What it says of each test in its fence. `timeout=` counts if it is a positive number. */
  readonly settings: Settings;
  /** Whether it is a MyST directive, whose first lines may be options. */
  readonly hasOptions: boolean;
  /** A warning for each likely typo. */
  readonly mistakes: readonly string[];
}

const PART =
  /([\w-]+)=(?:"((?:\\.|[^"\\])*)"|'([^']*)'|([^\s,{}]*))|"[^"]*"|\[[^\]]*\]|([^\s,{}]+)/g;
/** Unlike other pairs, a mark may be repeated, and its value may hold commas without quotes. */
const MARK = /(?<![\w-])(skip|xfail)=("[^"]*"|'[^']*'|(?:[^\s,{}]|,(?![\w-]+=))*)/g;
/** A mark, and then a word or `=` that is no part of it. Pandoc's `.class` and other pairs are not stray. */
const STRAY_AFTER_MARK = /(?<![\w=-])(skip|xfail)(?: +(=) *|[ ,]+)(\w[\w.-]*)(?![\w.-]*=)/gi;
/** Our own words, and those of Docusaurus and mdBook. */
const KNOWN_WORDS =
  /^(skip|xfail|ignore|prelude|test|showLineNumbers|live|editable|noplayground)$/i;
const OUR_KEYS = ["functionality", "timeout", "skip", "xfail", "file"];
const PANDOC_CLASS = /^(number-?lines|sourceCode)$/i;
const MYST_DIRECTIVE = /^\{(?:code-block|code-cell|code|sourcecode)\}/;

/** Reads the forms of GitHub, Pandoc, Quarto, MyST, mdBook and Docusaurus. */
export function parseLabel(text: string): Label {
  const words: string[] = [];
  const values = new Map<string, string>();
  const parts = text.replace(MYST_DIRECTIVE, "").matchAll(PART);
  for (const [, key, double, single, bare, word] of parts) {
    if (key) values.set(key, double?.replaceAll('\\"', '"') ?? single ?? bare);
    // `#name` is Pandoc's identifier, and `.name` its class.
    else if (word && !word.startsWith("#")) words.push(word.replace(/^\./, ""));
  }
  const lowered = words.map((word) => word.toLowerCase());
  return {
    language: words.find((word) => !PANDOC_CLASS.test(word))?.replace(/:.*/, "") ?? "",
    words: lowered,
    values,
    settings: settingsIn(text, lowered, values),
    hasOptions: MYST_DIRECTIVE.test(text),
    mistakes: [...mistakesIn(text, values)],
  };
}

function settingsIn(text: string, words: Label["words"], values: Label["values"]): Settings {
  const settings: Settings = {};
  const timeout = Number(values.get("timeout"));
  if (timeout > 0) settings.timeoutSeconds = Math.min(timeout, LIMITS.timeoutSeconds);
  for (const mark of ["skip", "xfail"] as const) {
    if (words.includes(mark)) settings[mark] = true;
    else if (values.has(mark)) settings[mark] = namesAfter(mark, text);
  }
  return settings;
}

/** An empty list gives an empty name, which will get a warning as no implementation's. */
function namesAfter(mark: string, text: string): string[] {
  const lists = [...text.matchAll(MARK)].filter(([, key]) => key === mark);
  const names = lists.flatMap(([, , list]) => list.match(/[^,"'\s][^,"']*/g) ?? [""]);
  return names.map((name) => name.trim());
}

function* mistakesIn(text: string, values: Label["values"]): Generator<string> {
  if (values.has("timeout") && !(Number(values.get("timeout")) > 0)) {
    yield "`timeout=` needs a positive number of seconds; it is ignored";
  }
  const unquoted = text.replace(/(?<=\w=)(?:"[^"]*"|'[^']*')|\[.*?\]|["']/g, "");
  for (const [, mark, equals, word] of unquoted.matchAll(STRAY_AFTER_MARK)) {
    if (!equals && KNOWN_WORDS.test(word)) continue;
    yield `\`${mark}\` alone is for every implementation; did you mean \`${mark}=${word}\`?`;
  }
  for (const key of values.keys().filter((key) => !OUR_KEYS.includes(key))) {
    const advice = didYouMean(key, OUR_KEYS);
    if (advice) yield `\`${key}=\` is ignored${advice}`;
  }
}

export function isIgnored({ words }: Label): boolean {
  return words.includes("ignore");
}

export function isShellTranscript({ language, words }: Label): boolean {
  return language.toLowerCase() === "console" && words.includes("test");
}

/** The marks and label of a line that looks like the start or end of a fence. */
export function fenceMarksIn(text: string): { marks: string; label: string } | undefined {
  if (text[0] !== "`" && text[0] !== "~") return undefined;
  const marks = /^(?:`{3,}(?![^]*`)|~{3,})/.exec(text)?.[0];
  return marks ? { marks, label: text.slice(marks.length).trim() } : undefined;
}
