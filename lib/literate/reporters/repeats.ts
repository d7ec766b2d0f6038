import { bold, red } from "@std/fmt/colors";
import { counted } from "../../core/wording.ts";
import { isAnswer, processOf, withoutOwnFolder } from "../model/outcome.ts";
import type { Result } from "../model/result.ts";
import { namesOf, placeOf, type Results } from "./failure.ts";
import { describeVerdict } from "./reasons.ts";

/** A line of places, broken at a space. */
const LINE_OF_LIST = /\S.{0,96}(?= |$)|\S+/g;

/** Keeps one cause, such as an interpreter that cannot start, from being shown for every test. */
export class Repeats {
  /** By cause: where it was shown, and the later answers that have been deferred. */
  readonly #shown = new Map<string, { place: string; later: Results[] }>();

  /** Where the same cause was shown. If nowhere, it counts as shown here. */
  earlierLike(answer: Results): string | undefined {
    const key = keyOf(answer);
    if (key === undefined) return undefined;
    const earlier = this.#shown.get(key);
    if (!earlier) this.#shown.set(key, { place: placeOf(answer[0]), later: [] });
    return earlier?.place;
  }

  /** For an answer that `earlierLike` knows. */
  defer(answer: Results): void {
    this.#shown.get(keyOf(answer)!)!.later.push(answer);
  }

  /** Lists what was deferred. A single repeat may well be chance, and is shown in full. */
  conclude(inFull: (answer: Results) => string): string {
    return Array.from(this.#shown.values(), ({ place, later }) => {
      if (later.length < 2) return later.map(inFull).join("");
      const heading = `${counted(later.length, "more test")} (${namesOf(later[0])})`;
      const places = later.map(([result]) => placeOf(result)).join(" ");
      const list = places.match(LINE_OF_LIST)!.join("\n  ");
      return `${bold(red("FAIL"))} ${heading}, in the same way as ${place}:\n  ${list}\n\n`;
    }).join("");
  }
}

/** What makes two failures the same. */
function keyOf(answer: Results): string | undefined {
  const [result] = answer;
  const cause = causeOf(result);
  if (cause === undefined) return undefined;
  const process = processOf(result.outcome);
  const key = [namesOf(answer), cause, process?.status, process?.stdout].join("\0");
  return withoutOwnFolder(key, result.outcome);
}

/** Wrong output has none, since each has its own diff. Nor has an error that says nothing. */
function causeOf(result: Result): string | undefined {
  const { test, outcome, verdict } = result;
  if (verdict.kind !== "fail" || !isAnswer(outcome)) return describeVerdict(result);
  const hasFailed = test.kind === "example"
    ? outcome.kind === "error"
    : (outcome.process?.status ?? 0) !== 0;
  return hasFailed && outcome.text.length > 0 ? outcome.text : undefined;
}
