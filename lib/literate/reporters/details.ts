import { clipped } from "../../core/wording.ts";
import type { Result } from "../model.ts";
import { toSpecResult } from "./report.ts";

/** Readers of TAP and XML give up on huge values. Escapes can make this several times as long. */
const LONGEST_VALUE = 4000;

/** What a report for machines says of a failure, with long values clipped. */
export function details(result: Result): [name: string, value: string | number | null][] {
  const { message, expected, actual, exitStatus, stdout, stderr } = toSpecResult(result);
  return Object.entries({ message, expected, actual, exitStatus, stdout, stderr })
    .flatMap(([name, value]) =>
      value === undefined ? [] : [[name, typeof value === "string" ? short(value) : value]]
    );
}

export function short(text: string): string {
  return clipped(text, LONGEST_VALUE);
}
