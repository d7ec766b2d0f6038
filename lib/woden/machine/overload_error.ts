import { lineOf } from "../../core/source.ts";
import { counted, quoted } from "../../core/wording.ts";
import { NOT_FORTHS_DROP, unknownName } from "../syntax/common_mistakes.ts";
import { Fault } from "./engine.ts";
import { type Overload, signatureOf, TOO_FEW_VALUES, winners } from "../bytecode/overloads.ts";
import { printBriefly } from "../values/print.ts";
import type { Program } from "../bytecode/program.ts";
import { List, typeOf, type Value } from "../values/values.ts";

const MOST_CANDIDATES_LISTED = 20;

export function unknownNameError(program: Program, site: number): Fault {
  const known = program.names.filter(({ overloads }) => overloads.length > 0);
  return new Fault(
    "unknown",
    unknownName(program.nameAt(site).text, known.map(({ text }) => text)).message,
    site,
  );
}

/** Why a call has no single winner. `values` are those that any overload could take, the top first. */
export function overloadError(
  program: Program,
  site: number,
  verdicts: readonly number[],
  values: readonly Value[],
): Fault {
  const name = program.nameAt(site);
  const tied = winners(name, verdicts);
  const isTie = tied.length > 0;
  const candidates = isTie ? tied : name.overloads;
  const notes = candidates.slice(0, MOST_CANDIDATES_LISTED).map((overload, i) => {
    const where = overload.place
      ? lineOf(overload.place, program.places.get(site)!.source)
      : "built in";
    return `\`${signatureOf(overload)}\` (${where}): ${
      isTie ? "fits" : refusal(overload, verdicts[i], values)
    }`;
  });
  if (candidates.length > notes.length) notes.push(`and ${candidates.length - notes.length} more`);
  if (isTie) notes.push("give one of them another parameter, type or check");
  if (name.text === "drop" && !(values[1] instanceof List)) notes.push(NOT_FORTHS_DROP);
  const top = printBriefly(new List(values.toReversed()));
  const message = isTie
    ? `the call of ${quoted(name.text)} is ambiguous for the top of the stack, ${top}`
    : `no overload of ${quoted(name.text)} fits the top of the stack, ${top}`;
  return new Fault(isTie ? "ambiguous" : "no-overload", message, site, notes);
}

function refusal({ parameters }: Overload, verdict: number, values: readonly Value[]): string {
  if (verdict === TOO_FEW_VALUES) {
    return `needs ${counted(parameters.length, "value")}, and the stack has ${values.length}`;
  }
  const { text, type } = parameters[verdict];
  const value = values[verdict];
  const a = (type: string): string => `${type === "array" ? "an" : "a"} ${type}`;
  return type === undefined || type === typeOf(value)
    ? `${printBriefly(value)} fails the check of ${quoted(text)}`
    : `${quoted(text)} needs ${a(type)}, and ${printBriefly(value)} is ${a(typeOf(value))}`;
}
