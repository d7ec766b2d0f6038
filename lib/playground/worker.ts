// Programs run here, off the page's thread, so that the page can end an endless one.
import { check, diagnose, ProgramError, type RunOptions, type Step, steps } from "../../mod.ts";
import type { Program, Reply, Request } from "./protocol.ts";

const MOST_OUTPUT = 100_000;
const STEPS_IN_A_BATCH = 200;
const CONTEXT = 30;
const LONGEST_REDEX = 200;

const reply = (message: Reply): void => self.postMessage(message);
let stepping: { program: Program; iterator: Iterator<Step> } | undefined;

function optionsOf({ lang, float }: Program): RunOptions {
  return { lang, ext: float ? ["float"] : [] };
}

function run(program: Program): void {
  reply({ kind: "findings", findings: check(program.source, optionsOf(program)) });
  let room = MOST_OUTPUT;
  const write = (text: string): void => {
    if (room < 0) return;
    const shown = text.length > room ? `${text.slice(0, room)}… (the rest is not shown)` : text;
    room -= text.length;
    reply({ kind: "output", text: shown });
  };
  reply({ kind: "ended", diagnosis: diagnose(program.source, { ...optionsOf(program), write }) });
}

function nextBatch({ program, iterator }: NonNullable<typeof stepping>): void {
  const shorten = (symbols: string[]): string[] =>
    symbols.length > LONGEST_REDEX ? [...symbols.slice(0, LONGEST_REDEX), "…"] : symbols;
  const batch: Step[] = [];
  for (let next; batch.length < STEPS_IN_A_BATCH && !(next = iterator.next()).done;) {
    const step = next.value;
    batch.push({ ...step, redex: shorten(step.redex), replacement: shorten(step.replacement) });
  }
  const isLast = batch.length < STEPS_IN_A_BATCH;
  reply({ kind: "steps", steps: batch, isLast });
  if (!isLast) return;
  reply({
    kind: "ended",
    diagnosis: diagnose(program.source, { ...optionsOf(program), write() {} }),
  });
}

self.addEventListener("message", ({ data: request }: MessageEvent<Request>) => {
  try {
    if (request.kind === "run") return run(request.program);
    if (request.kind === "steps") {
      const { program } = request;
      stepping = {
        program,
        iterator: steps(program.source, { ...optionsOf(program), context: CONTEXT }),
      };
    }
    if (stepping) nextBatch(stepping);
  } catch (error) {
    const report = error instanceof ProgramError
      ? error.diagnostic
      : { message: String(error), notes: [] };
    reply({ kind: "failed", error: report });
  }
});
