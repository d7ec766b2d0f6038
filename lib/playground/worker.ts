// Programs run here, off the page's thread, so that the page can end an endless one.
import { check, diagnose, ProgramError } from "../../mod.ts";
import { Navigator } from "./navigator.ts";
import type { Program, Reply, Request } from "./protocol.ts";

const MOST_OUTPUT = 100_000;

const reply = (message: Reply): void => self.postMessage(message);
/** A worker that steps serves one program, and is ended when that changes. */
let navigator: Navigator | undefined;

function findings({ source, lang, ext }: Program): Reply {
  return { kind: "findings", findings: check(source, { lang, ext }) };
}

function run(program: Program): Reply {
  reply(findings(program));
  let room = MOST_OUTPUT;
  const write = (text: string): void => {
    if (room < 0) return;
    const shown = text.length > room ? `${text.slice(0, room)}… (the rest is not shown)` : text;
    room -= text.length;
    reply({ kind: "output", text: shown });
  };
  const { source, lang, ext } = program;
  return { kind: "ended", diagnosis: diagnose(source, { lang, ext, write }) };
}

function answer(request: Request): Reply {
  if (request.kind === "run") return run(request.program);
  if (request.kind === "check") return findings(request.program);
  navigator ??= new Navigator(request.program);
  return request.kind === "move" ? navigator.move(request.move) : navigator.measure();
}

self.addEventListener("message", ({ data }: MessageEvent<Request>) => {
  try {
    reply(answer(data));
  } catch (error) {
    const report = error instanceof ProgramError
      ? error.diagnostic
      : { message: String(error), notes: [] };
    reply({ kind: "failed", error: report });
  }
});
