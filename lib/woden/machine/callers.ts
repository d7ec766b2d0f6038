import { placeLabel } from "../../core/source.ts";
import type { Call } from "../../core/stepping.ts";
import { counted, quoted } from "../../core/wording.ts";
import { CALL_LENGTH, Op } from "../bytecode/op.ts";
import { printBriefly } from "../values/print.ts";
import type { Program } from "../bytecode/program.ts";
import type { State } from "./state.ts";
import type { Value } from "../values/values.ts";

/** Of a looping built-in's slots, only the count is worth showing. */
const LOOP_SLOTS = ["rounds", "", ""];
const LONGEST_CYCLE = 8;
const NOTES_AT_EACH_END = 8;

/** The sites of the calls in progress, the innermost first. That of a tail call is negated. */
function callSites({ returns, program }: State): Int32Array {
  const sites = new Int32Array(returns.length);
  let count = 0;
  for (let depth = 0; depth < returns.length; depth += 2) {
    if (returns.at(depth) !== 0) sites[count++] = -returns.at(depth);
    const site = siteBefore(returns.at(depth + 1), program);
    // A function that a loop applies has no site of its own.
    if (program.places.has(site)) sites[count++] = site;
  }
  return sites.subarray(0, count);
}

/** The call that returns to an address, from its callee or from a check. */
function siteBefore(address: number, { code }: Program): number {
  return address - CALL_LENGTH + (code.items[address] === Op.Verdict ? 1 : 0);
}

/** The innermost calls in progress, with their parameters' values. The state must be before a step. */
export function callsInProgress({ program, address, returns, slots }: State, most: number): Call[] {
  const calls: Call[] = [];
  let depth = 0;
  for (let frame = 0; frame < returns.length / 2 && calls.length < most; frame++) {
    const at = frame === 0 ? address : returns.at(2 * frame - 1);
    // A call that is running a check keeps two numbers on top of its verdicts so far.
    if (program.code.items[at] === Op.Verdict) depth += 2 + (slots.at(depth + 1) as number);
    const loop = program.sitesOfRounds.get(at);
    const layout = loop === undefined
      ? program.frames.get(frame === 0 ? at : siteBefore(at, program))
      : { title: program.nameAt(loop).text, slotNames: LOOP_SLOTS };
    const values = (layout?.slotNames ?? [])
      .map((name, i): [string, string] => [name, printBriefly(slots.at(depth + i) as Value)]);
    if (layout) calls.push({ name: layout.title, values: values.filter(([name]) => name !== "") });
    // The caller's scope lies under each frame.
    depth += values.length + 1;
  }
  return calls;
}

/** Names the run's first call that had too few values, which is often a mistake, if there was one. */
export function shortCallNotes({ program }: State): string[] {
  const site = program.firstShortCall;
  if (site === undefined) return [];
  const call = `${quoted(program.nameAt(site).text)} at ${placeLabel(program.places.get(site)!)}`;
  return [`${call} was the first call with too few values, so it pushed a function`];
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
