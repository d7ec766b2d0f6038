import { setColorEnabled } from "@std/fmt/colors";
import type { Arguments } from "../arguments.ts";

/** Colour follows the flags, then `NO_COLOR`, then whether stdout is a terminal. */
export function chooseColour(args: Arguments): void {
  const isWanted = !args.has("no-color") &&
    (args.has("color") || (!Deno.noColor && Deno.stdout.isTerminal()));
  // The library will not colour while this is set, but a flag should outrank the environment.
  if (isWanted && Deno.noColor) Object.defineProperty(Deno, "noColor", { value: false });
  setColorEnabled(isWanted);
}
