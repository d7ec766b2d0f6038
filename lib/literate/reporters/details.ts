import { clipped } from "../../core/wording.ts";
import type { Result } from "../model/result.ts";
import { toSpecResult } from "./public_report.ts";

/** Readers of TAP and XML give up on huge values. Escapes can make this several times as long. */
const LONGEST_VALUE = 4000;

type Detail = [name: string, value: string | number | null];

/** What a report for machines says of a failure, with long values clipped. */
export function details(result: Result): Detail[] {
  const { message, expected, actual, exitStatus, stdout, stderr } = toSpecResult(result);
  const all = Object.entries({ message, expected, actual, exitStatus, stdout, stderr });
  return all.flatMap(([name, value]): Detail[] => {
    if (value === undefined) return [];
    return [[name, typeof value === "string" ? short(value) : value]];
  });
}

export function short(text: string): string {
  return clipped(text, LONGEST_VALUE);
}
