import type { Diagnostic } from "../../core/diagnostic.ts";
import { printable } from "../../core/wording.ts";
import { type Result, staysFailed } from "../model/result.ts";
import { short } from "./details.ts";
import { explanation } from "./failure.ts";
import { format as pretty } from "./pretty.ts";
import type { Reporter, ReportFormat, RunInfo } from "./reporter.ts";

type InRepository = RunInfo["inRepository"];

// deno-lint-ignore no-control-regex
const COLOUR = /\x1b\[\d+m/g;

/** The pretty report, and before its end, annotations that GitHub Actions shows on the documents' lines. */
export const format: ReportFormat = {
  create,
  refuse: (errors, inRepository) =>
    errors.map((each) => diagnosticAnnotation("error", each, inRepository)).join(""),
  filterStderr: withoutCommands,
};

function create(run: RunInfo): Reporter {
  const readable = pretty.create(run);
  return {
    result: (result) => withoutCommands(readable.result?.(result) ?? ""),
    finish(summary) {
      const warnings = summary.warnings
        .map((each) => diagnosticAnnotation("warning", each, run.inRepository));
      const failures = summary.results
        .filter((result) => staysFailed(result, summary.updated))
        .map((result) => failureAnnotation(result, run.inRepository));
      return [...warnings, ...failures, withoutCommands(readable.finish(summary))].join("");
    },
  };
}

function failureAnnotation(result: Result, inRepository: InRepository): string {
  const { file, line, lastLine, functionality } = result.test;
  const title = printable(`${functionality} (${result.implementation})`);
  const message = explanation(result).join("\n").replace(COLOUR, "");
  return annotation("error", { file: inRepository(file), line, endLine: lastLine, title }, message);
}

function diagnosticAnnotation(
  kind: "error" | "warning",
  { message, location }: Diagnostic,
  inRepository: InRepository,
): string {
  const file = location?.file && inRepository(location.file);
  return annotation(kind, { file, line: location?.line }, message);
}

/** The runner obeys a line that starts with `::`, and `##[` anywhere in one. */
function withoutCommands(text: string): string {
  return text.replace(/^((?:[^\S\n]|\x85)*)(?=::)/gm, "$1| ").replaceAll("##[", "## [");
}

function annotation(
  kind: "error" | "warning",
  properties: Record<string, string | number | undefined>,
  message: string,
): string {
  const list = Object.entries(properties)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escaped(String(value), /[%\r\n:,]/g)}`);
  return `::${kind} ${list.join(",")}::${escaped(short(message), /[%\r\n]/g)}\n`;
}

function escaped(text: string, special: RegExp): string {
  const encoded = text.replace(special, (character) => encodeURIComponent(character));
  return encoded.replaceAll("##[", "## [");
}
