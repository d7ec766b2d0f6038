import type { Broken } from "../../literate/model/outcome.ts";

/** What a test gives when the system refuses something. A missing permission would fail all alike, so it ends the run. */
export function brokenBy(error: unknown): Broken {
  if (error instanceof Deno.errors.NotCapable || !(error instanceof Error)) throw error;
  return { kind: "broken", fault: { kind: "system-error", message: error.message } };
}
