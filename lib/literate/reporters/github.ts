import type { Diagnostic } from "../../core/diagnostic.ts";
import { staysFailed } from "../model.ts";
import { short } from "./details.ts";
import { explanation } from "./failure.ts";
import { pretty } from "./pretty.ts";
import type { Refusal, Reporter, ReporterOptions } from "./reporter.ts";

// deno-lint-ignore no-control-regex
const COLOUR = /\x1b\[\d+m/g;

/** The pretty report, and before its end, annotations that GitHub Actions shows on the documents' lines. */
export function github(options: ReporterOptions): Reporter {
  const readable = pretty(options);
  return {
    result: (result) => withoutCommands(readable.result!(result)),
    finish(results, isInterrupted, mended) {
      const warnings = options.warnings.map((each) => problem("warning", each, options));
      const errors = results
        .filter((result) => staysFailed(result, mended))
        .map((result) => {
          const { file, line, lastLine: endLine, functionality } = result.test;
          const title = `${functionality} (${result.implementation})`;
          const message = explanation(result).join("\n").replace(COLOUR, "");
          return annotation(
            "error",
            { file: options.inRepository(file), line, endLine, title },
            message,
          );
        });
      const report = withoutCommands(readable.finish(results, isInterrupted, mended));
      return [...warnings, ...errors, report].join("");
    },
  };
}

export const githubRefusal: Refusal = (errors, options) =>
  errors.map((each) => problem("error", each, options)).join("");

function problem(
  kind: string,
  { message, location }: Diagnostic,
  { inRepository }: Parameters<Refusal>[1],
): string {
  const file = location?.file && inRepository(location.file);
  return annotation(kind, { file, line: location?.line }, message);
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
