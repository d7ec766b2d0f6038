import type { Extension } from "../../core/execution.ts";
import { lineOf } from "../../core/source.ts";
import { quoted } from "../../core/wording.ts";
import type { Dialect } from "../builtins.ts";
import { isDefinition, type WrittenDefinition } from "../syntax/outline.ts";
import { isInteger, type Token } from "../syntax/tokens.ts";
import type { Finding } from "./finding.ts";
import { matchingBuiltin } from "./matching_builtin.ts";

const NEVER = "this rule can never fire";
/** Comparing prefixes is quadratic in a pattern's length, and real patterns are short. */
const LONGEST_PREFIX = 32;

/** The `sound` definitions whose rules always lose to another, or whose patterns cannot occur. */
export function* deadRules(
  items: readonly (Token | WrittenDefinition)[],
  sound: ReadonlySet<WrittenDefinition>,
  dialect: Dialect,
  extensions: readonly Extension[],
): Generator<Finding> {
  const isMain = dialect === "main";
  const leftWords = isMain && !extensions.includes("float")
    ? wordsThatCanStandLeft(items)
    : undefined;
  // The main dialect prefers newer rules, but only those that arrive before anything else runs
  // leave an older one no chance. The draft prefers older rules, for good.
  const winners = new Map<string, WrittenDefinition>();
  for (const item of isMain ? items.toReversed() : items) {
    if (!isDefinition(item)) {
      if (isMain && winners.size > 0) winners.clear();
      continue;
    }
    if (!sound.has(item)) continue;
    const pattern = item.pattern.map(({ text }) => text);
    const winner = withPrefixOf(pattern, winners);
    const cause = isMain ? mainCause(pattern, item, leftWords) : lostToBuiltin(pattern, "draft");
    if (cause) yield { place: item.place, message: cause };
    else if (winner) {
      const rival = `${isMain ? "newer" : "older"} rule on ${
        lineOf(winner.place, item.place.source)
      }`;
      yield { place: item.place, message: `${NEVER}: the ${rival} matches wherever it does` };
    } else winners.set(pattern.join(" "), item);
  }
}

/** A rule whose pattern is the start of this one, or all of it. */
function withPrefixOf<Rule>(pattern: string[], rules: Map<string, Rule>): Rule | undefined {
  let prefix = "";
  for (const symbol of pattern.slice(0, LONGEST_PREFIX)) {
    if (rules.has(prefix)) return rules.get(prefix);
    prefix = prefix === "" ? symbol : `${prefix} ${symbol}`;
  }
  return rules.get(pattern.join(" "));
}

/** With one `$`, nothing but integers ever crosses it. With more, there is no telling. */
function wordsThatCanStandLeft(
  items: readonly (Token | WrittenDefinition)[],
): Set<string> | undefined {
  const texts = items.map((item) => isDefinition(item) ? ":" : item.text);
  const marker = texts.indexOf("$");
  return marker === texts.lastIndexOf("$") ? new Set(texts.slice(0, marker)) : undefined;
}

function mainCause(
  pattern: string[],
  { replacement }: WrittenDefinition,
  leftWords: Set<string> | undefined,
): string | undefined {
  const before = pattern.indexOf("$");
  const left = pattern.slice(0, before);
  const next = pattern[before + 1];
  const absent = leftWords && left.find((word) => !isInteger(word) && !leftWords.has(word));
  if (absent) {
    return `${NEVER}: ${quoted(absent)} never stands left of \`$\`` +
      (absent === ")" ? "" : " (patterns match by spelling, and have no variables)");
  }
  // `$ pop -> $` is a fair way to forgive an empty stack. Anything else is meant as an override.
  if (before === 0 && (next === "dup" || next === "pop") && replacement.length > 1) {
    return `${NEVER} unless nothing is left of \`$\`: the built-in \`${next}\` starts further left`;
  }
  return lostToBuiltin(pattern, "main");
}

function lostToBuiltin(pattern: string[], dialect: Dialect): string | undefined {
  const name = matchingBuiltin(pattern, dialect)?.name;
  return name && `${NEVER}: the built-in \`${name}\` matches at the same place, and comes first`;
}
