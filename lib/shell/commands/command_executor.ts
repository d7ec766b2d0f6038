import { STRAY_BYTES, textOfBytes } from "../../core/bytes.ts";
import { LIMITS } from "../../core/limits.ts";
import {
  type Executor,
  normalised,
  type Outcome,
  type ShellManners,
  type SpecTest,
} from "../../literate/model.ts";
import { variablesIn } from "../../literate/variables.ts";
import { FLOODED } from "../processes/background_shell.ts";
import type { Launcher } from "./launcher.ts";
import { substitute } from "./substitute.ts";

export interface CommandOptions {
  name: string;
  launcher: Launcher;
  documentFolder: string;
  timeoutSeconds: number;
  manners: ShellManners;
}

const CRASHES: Record<number, string> = {
  132: "an illegal instruction",
  [Deno.build.os === "linux" ? 135 : 138]: "a bus error",
  139: "a segmentation fault",
};

/** Why an exit status is not one that `--update` may record, if it is not. */
export function flawOf(status: number): string | undefined {
  if (status in CRASHES) return `the command crashed, with ${CRASHES[status]}`;
  return status === 126 || status === 127
    ? `the shell could not start the command: it was not ${status === 127 ? "found" : "executable"}`
    : undefined;
}

export function commandExecutor(command: string, options: CommandOptions): Executor {
  const needsFiles = variablesIn(command).some(([, { as }]) => as === "file");
  return {
    name: options.name,
    timeoutSeconds: options.timeoutSeconds,
    async run(test, signal) {
      let folder: string | undefined;
      try {
        if (needsFiles) {
          const dir = await options.launcher.supervisor.temporaryRoot();
          folder = Deno.makeTempDirSync({ dir, prefix: "wanda-" });
        }
        return await runTest(command, test, folder, options, signal);
      } catch (error) {
        return brokenBy(error);
      } finally {
        if (folder) await Deno.remove(folder, { recursive: true }).catch(() => {});
      }
    },
  };
}

/** A missing permission would fail every test alike, so it ends the run. */
export function brokenBy(error: unknown): Outcome {
  if (error instanceof Deno.errors.NotCapable || !(error instanceof Error)) throw error;
  return { kind: "broken", text: `cannot run the command: ${error.message}` };
}

async function runTest(
  command: string,
  { body, input }: SpecTest,
  folder: string | undefined,
  { launcher, documentFolder, manners }: CommandOptions,
  signal: AbortSignal,
): Promise<Outcome> {
  const texts = { body, input: input ?? "", output: "", document: documentFolder };
  const pathOf = (of: string): string => `${folder}/${of === "output" ? of : `test-${of}`}`;
  const values = new Map<string, string>();
  const named = new Set<string>();
  for (const [name, { of, as }] of variablesIn(command)) {
    if (as === "file") Deno.writeTextFileSync(pathOf(of), texts[of]);
    values.set(name, as === "file" ? pathOf(of) : texts[of]);
    named.add(of);
  }
  const stdin = !named.has("body") ? body : !named.has("input") ? texts.input : "";

  const finished = await launcher.run(substitute(command, values), stdin, signal);
  const decode = (bytes: Uint8Array): string =>
    manners.dropsStrayBytes ? textOfBytes(bytes).replace(STRAY_BYTES, "") : textOfBytes(bytes);
  const { status } = finished;
  const [stdout, stderr] = [finished.stdout, finished.stderr].map(decode);
  const process = { status, stdout, stderr, folder };
  const outputBytes = named.has("output") ? readOutputFile(pathOf("output")) : finished.stdout;
  if (finished.flooded || !outputBytes) return { kind: "broken", text: FLOODED, process };
  if (signal.aborted) {
    const text = status === undefined
      ? ""
      : "the command had ended, but a background job held its output";
    return { kind: "broken", text, process };
  }
  if (status === undefined) {
    return { kind: "broken", text: "the command killed its launcher", process };
  }

  const output = named.has("output") ? decode(outputBytes) : stdout;
  if (status === 0) return { kind: "output", text: output, otherText: stderr, process };
  const text = [stderr, output, stdout].find(normalised) ?? "";
  const silence =
    "the command failed without a message, and an empty error would match any failure";
  const flaw = flawOf(status) ?? (text === "" ? silence : undefined);
  const warning = manners.warnsOfCrashes && status in CRASHES
    ? `this passes, but ${flaw}`
    : undefined;
  return { kind: "error", text, otherText: output, process, flaw, warning };
}

/** Nothing if it is too large. The command may have removed it, or left something endless there. */
function readOutputFile(path: string): Uint8Array | undefined {
  try {
    const { isFile, size } = Deno.statSync(path);
    return isFile && size <= LIMITS.testOutput ? Deno.readFileSync(path) : undefined;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return new Uint8Array();
    throw error;
  }
}
