import { type Diagnostic, diagnostic } from "./diagnostic.ts";
import type { Place } from "./source.ts";

/** What is wrong with a piece of a program. */
export interface Explanation {
  message: string;
  /** What to write in place of that piece, if the message says. */
  fix?: string;
}

/** A mistake that shows without running the program. */
export interface Finding<Where extends Place = Place> extends Explanation {
  place: Where;
  notes?: string[];
  code?: Diagnostic["code"];
}

export function diagnosticOf({ message, place, notes, code }: Finding): Diagnostic {
  return diagnostic(message, place, notes, code);
}
