import { type Buffer, endOf, isWord, type Lexeme, lexemes } from "./lexemes.ts";

/** A definition, finished or not. */
export interface WrittenRule {
  start: number;
  end: number;
  /** The place by which steps know it: its `:`, or in Woden its name. */
  anchor: number;
  /** The words that it gives a meaning: those of its pattern, or in Woden its name. */
  defines: Lexeme[];
  /** Only Woden has these. */
  parameters: Lexeme[];
}

export function rulesIn(buffer: Buffer): WrittenRule[] {
  const isWoden = buffer.lang === "woden";
  const [opener, closer] = isWoden ? ["define", "end"] : [":", ";"];
  const rules: WrittenRule[] = [];
  let part: "outside" | "head" | "body" = "outside";
  /** A parameter's check is in braces, and names no parameter. */
  let braces = 0;
  for (const lexeme of lexemes(buffer)) {
    const { text, offset } = lexeme;
    if (text === opener) {
      rules.push({ start: offset, end: offset, anchor: offset, defines: [], parameters: [] });
      [part, braces] = ["head", 0];
    }
    if (part === "outside") continue;
    const rule = rules.at(-1)!;
    rule.end = endOf(lexeme);
    if (text === closer) part = "outside";
    else if (text === "->") part = "body";
    else if (isWoden && text === "{") braces++;
    else if (isWoden && text === "}") braces--;
    else if (part === "head" && braces === 0 && isWord(lexeme)) {
      (isWoden && rule.defines.length > 0 ? rule.parameters : rule.defines).push(lexeme);
      if (isWoden) rule.anchor = rule.defines[0].offset;
    }
  }
  return rules;
}

/** Where a word gets its meaning. */
export interface Definition {
  rule: WrittenRule;
  name: Lexeme;
}

/** A parameter of the rule that the word stands in hides all other definitions. */
export function definitionsOf(word: Lexeme, buffer: Buffer): Definition[] {
  const rules = rulesIn(buffer);
  const among = (rule: WrittenRule, names: Lexeme[]): Definition[] =>
    names.filter(({ text }) => text === word.text).slice(0, 1).map((name) => ({ rule, name }));
  const own = rules.filter(({ anchor, end }) => anchor < word.offset && word.offset < end)
    .flatMap((rule) => among(rule, rule.parameters));
  return own.length > 0 ? own : rules.flatMap((rule) => among(rule, rule.defines));
}

/** The words that a program gives a meaning, by its definitions or by Wanda's `learn`. */
export function wordsDefinedIn(buffer: Buffer): Set<string> {
  const words = new Set(rulesIn(buffer).flatMap(({ defines }) => defines.map(({ text }) => text)));
  if (buffer.lang !== "wanda") return words;
  for (const [, word] of buffer.text.matchAll(/(?<!\S)learn(?:-for)?\s+([^\s;$]+)/g)) {
    words.add(word);
  }
  return words;
}
