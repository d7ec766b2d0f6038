import { quoted } from "../../../core/wording.ts";
import type { Repl } from "../../../literate/model/document.ts";
import type { ReplOutput } from "./repl_output.ts";

/** After a time-out while a prompt was awaited. */
export function hintsAfterTimeOut(output: ReplOutput, { usesTerminal }: Repl): string[] {
  const { lastLine, size } = output;
  if (lastLine.trim() !== "") {
    return [
      `the output ends in ${quoted(lastLine)}; if that is a prompt, declare it, ` +
      "as a /pattern/ if it changes",
    ];
  }
  const isStarting = output.sent.length === 0;
  if (!isStarting) return [];
  if (usesTerminal) {
    return ["it shows no prompt even on a terminal; test it with `===>` examples instead"];
  }
  const what = size === 0 ? "it printed nothing" : "it printed no prompt";
  return [`${what}; many REPLs prompt only on a terminal, so try \`by terminal REPL\``];
}

/** For an answer that may start with the REPL's repeat of the input. */
export function hintsOnEcho(answer: string, input: string, repl: Repl): string[] {
  const [firstLine] = input.split("\n");
  const startsWithInput = [`${firstLine}\n`, `${firstLine}\r\n`].some((line) =>
    answer.startsWith(line)
  );
  if (repl.echoes || !startsWithInput) return [];
  const means = repl.usesTerminal ? "echoing terminal REPL" : "echoing REPL";
  return [`the output starts with the input; if the REPL repeats each line, write \`by ${means}\``];
}
