import { staysFailed } from "../model.ts";
import { short } from "./details.ts";
import { explanation } from "./failure.ts";
import { pretty } from "./pretty.ts";
import type { Reporter, ReporterOptions } from "./reporter.ts";

// deno-lint-ignore no-control-regex
const COLOUR = /\x1b\[\d+m/g;

/** The pretty report, and before its end, annotations that GitHub Actions shows on the documents' lines. */
export function github(options: ReporterOptions): Reporter {
  const readable = pretty(options);
  return {
    result: (result) => withoutCommands(readable.result!(result)),
    finish(results, isInterrupted, mended) {
      const warnings = options.warnings.map(({ message, location }) =>
        annotation("warning", { file: location?.file, line: location?.line }, message)
      );
      const errors = results
        .filter((result) => staysFailed(result, mended))
        .map((result) => {
          const { file, line, lastLine: endLine, functionality } = result.test;
          const title = `${functionality} (${result.implementation})`;
          const message = explanation(result).join("\n").replace(COLOUR, "");
          return annotation("error", { file, line, endLine, title }, message);
        });
      const report = withoutCommands(readable.finish(results, isInterrupted, mended));
      return [...warnings, ...errors, report].join("");
    },
  };
}

/** The runner obeys a line that starts with `::`, and `##[` anywhere in one. */
export function withoutCommands(text: string): string {
  return text.replace(/^((?:[^\S\n]|\x85)*)(?=::)/gm, "$1| ").replaceAll("##[", "## [");
}

function annotation(
  kind: string,
  properties: Record<string, string | number | undefined>,
  message: string,
): string {
  const list = Object.entries(properties).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${escaped(String(value), /[%\r\n:,]/g)}`]
  );
  return `::${kind} ${list.join(",")}::${escaped(short(message), /[%\r\n]/g)}\n`;
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, (character) => encodeURIComponent(character)).replaceAll(
    "##[",
    "## [",
  );
}
