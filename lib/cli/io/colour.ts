import { setColorEnabled } from "@std/fmt/colors";
import type { Arguments } from "../arguments.ts";
import { environment } from "./environment.ts";

/** Colour follows the flags, then `FORCE_COLOR`, `NO_COLOR`, `TERM` and whether stdout is a terminal. */
export function chooseColour(args: Arguments): void {
  // Deno lets any program read this one.
  const forced = Deno.env.get("FORCE_COLOR");
  const byDefault = forced
    ? !["0", "false"].includes(forced)
    : !Deno.noColor && Deno.stdout.isTerminal() && environment("TERM") !== "dumb";
  const isWanted = !args.has("no-color") && (args.has("color") || byDefault);
  // The library will not colour while this is set, but a flag should outrank the environment.
  if (isWanted && Deno.noColor) Object.defineProperty(Deno, "noColor", { value: false });
  setColorEnabled(isWanted);
}
