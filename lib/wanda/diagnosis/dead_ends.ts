// Programs that are well formed, but cannot finish.
import { quoted } from "../../core/wording.ts";
import { isDefinition, type WrittenDefinition } from "../syntax/outline.ts";
import { isInteger, type Token } from "../syntax/tokens.ts";
import type { Finding } from "./finding.ts";

/** By how much each built-in that cannot change the course of a run changes the stack's height. */
const HEIGHT_CHANGES = new Map([["+", -1], ["-", -1], ["*", -1], ["pop", -1], ["sgn", 0], [
  "dup",
  1,
]]);

/**
 * The words that are sure to come round again: each rule for one goes on to such a word, by nothing but
 * built-ins, and without using up the stack. `excused` are words whose rules may change or be mistyped.
 */
export function* endlessRecursions(
  definitions: readonly WrittenDefinition[],
  excused: ReadonlySet<string>,
): Generator<Finding> {
  const byWord = Map.groupBy(definitions, ({ pattern }) => pattern.at(-1)!.text);
  const isSimple = ({ pattern }: WrittenDefinition): boolean => pattern.at(-2)?.text === "$";
  const inLongerPatterns = new Set(
    definitions.filter((each) => !isSimple(each)).flatMap(({ pattern }) =>
      pattern.map(({ text }) => text)
    ),
  );
  const next = new Map<string, string[]>();
  for (const [word, rules] of byWord) {
    const callees = rules.map(firstCall);
    const isOpenToAll = rules.some(({ pattern }) => pattern.length === 2);
    if (
      isOpenToAll && !callees.includes(undefined) && !excused.has(word) &&
      !inLongerPatterns.has(word)
    ) {
      next.set(word, callees as string[]);
    }
  }

  const callers = Map.groupBy(
    [...next].flatMap(([word, callees]) => callees.map((callee) => [callee, word])),
    ([callee]) => callee,
  );
  const ending = new Set(callers.keys().filter((callee) => !next.has(callee)));
  for (const word of ending) for (const [, caller] of callers.get(word) ?? []) ending.add(caller);

  // Following first calls leads round a cycle, and each cycle is reported once.
  const seen = new Map<string, string>();
  for (const start of next.keys().filter((word) => !ending.has(word))) {
    let word = start;
    for (; !seen.has(word); word = next.get(word)![0]) seen.set(word, start);
    if (seen.get(word) !== start) continue;
    yield {
      token: byWord.get(word)![0].place,
      message: `${quoted(word)} always leads back to itself, so it never ends`,
      notes: [`give it a base case, such as ${quoted(`: 0 $ ${word} -> $ 1 ;`)}`],
    };
  }
}

function firstCall({ pattern, replacement }: WrittenDefinition): string | undefined {
  let height = 2 - pattern.length;
  for (const [i, { text }] of replacement.entries().drop(1)) {
    if (replacement[i + 1]?.text === "sink") return undefined;
    if (!isInteger(text) && !HEIGHT_CHANGES.has(text)) return height >= 0 ? text : undefined;
    height += HEIGHT_CHANGES.get(text) ?? 1;
  }
  return undefined;
}

export function* sinkWithoutBottom(
  items: readonly (Token | WrittenDefinition)[],
): Generator<Finding> {
  const symbols = items.flatMap((item) => isDefinition(item) ? item.replacement : [item]);
  const sink = symbols.find(({ text }) => text === "sink");
  const hasOwnRule = items.some((item) =>
    isDefinition(item) && item.pattern.some(({ text }) => text === "sink")
  );
  if (!sink || hasOwnRule || symbols.some(({ text }) => text === ")")) return;
  yield { token: sink, message: "`sink` needs a `)` to sink to; start the program with `) $`" };
}
