import type { Source } from "../../core/source.ts";
import { isDefinition, outline } from "./outline.ts";
import { type Token, tokens } from "./tokens.ts";

export const LATER_MARKER =
  "the files run as one string, and an earlier one has its `$` already; remove this one";

/** The `$`s that start a file which follows another with a `$`. */
export function laterMarkers(sources: readonly Source[]): Token[] {
  const files = sources.filter(({ name }) => name !== undefined);
  const first = files.slice(0, -1).findIndex((file) =>
    outline([file]).some((item) => !isDefinition(item) && item.text === "$")
  );
  return first < 0 ? [] : files.slice(first + 1).flatMap((file) => [...tokens([file]).take(1)])
    .filter(({ text }) => text === "$");
}
