import { placeLabel } from "../../core/source.ts";
import { counted, quoted } from "../../core/wording.ts";
import { CALL_LENGTH, Op } from "./op.ts";
import type { State } from "./state.ts";

const LONGEST_CYCLE = 8;
const NOTES_AT_EACH_END = 8;

/** The sites of the calls in progress, the innermost first. That of a tail call is negated. */
function callSites({ returns, program }: State): Int32Array {
  const sites = new Int32Array(returns.length);
  let count = 0;
  for (let depth = 0; depth < returns.length; depth += 2) {
    if (returns.at(depth) !== 0) sites[count++] = -returns.at(depth);
    const address = returns.at(depth + 1);
    const site = address - CALL_LENGTH + (program.code.items[address] === Op.Verdict ? 1 : 0);
    // A function that a loop applies has no site of its own.
    if (program.places.has(site)) sites[count++] = site;
  }
  return sites.subarray(0, count);
}

/** A line for each call in progress, with repeats folded. */
export function callerNotes(state: State): string[] {
  const { program } = state;
  const sites = callSites(state);
  const noteOn = (site: number): string => {
    const place = placeLabel(program.places.get(Math.abs(site))!);
    const tail = site < 0 ? " as a tail call, so any tail calls before it left no frame" : "";
    return `in ${quoted(program.nameAt(Math.abs(site)).text)}, called at ${place}${tail}`;
  };
  const notes: string[] = [];
  for (let at = 0; at < sites.length;) {
    const left = sites.length - at - NOTES_AT_EACH_END;
    if (notes.length >= 2 * NOTES_AT_EACH_END && left > 1) {
      notes.push(`… ${counted(left, "more call")}`);
      at += left;
    }
    const { length, repeats } = cycleAt(sites, at);
    for (const site of sites.subarray(at, at + length)) notes.push(noteOn(site));
    if (repeats > 0) {
      notes.push(
        `… ${length > 1 ? `those ${length} calls repeat` : "that call repeats"} ${
          counted(repeats, "more time")
        }`,
      );
    }
    at += length * (repeats + 1);
  }
  return notes;
}

function cycleAt(sites: Int32Array, at: number): { length: number; repeats: number } {
  for (let length = 1; length <= LONGEST_CYCLE; length++) {
    let end = at + length;
    while (end < sites.length && sites[end] === sites[end - length]) end++;
    const repeats = Math.floor((end - at) / length) - 1;
    if (repeats > 1) return { length, repeats };
  }
  return { length: 1, repeats: 0 };
}
