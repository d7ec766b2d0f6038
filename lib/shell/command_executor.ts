import { causeOf, UsageError } from "../cli/failure.ts";
import { readUpTo } from "../cli/io/input.ts";
import { LIMITS } from "../core/limits.ts";
import type { Executor, Outcome, SpecTest } from "../literate/model.ts";
import { runShell } from "./launcher.ts";
import { substitute } from "./quoting.ts";

const FILE_VARIABLES = ["test-body-file", "test-input-file", "output-file"];
/** The shell's own statuses for a command that it could not start. */
const NOT_STARTED = [126, 127];

export function shellName(command: string): string {
  return `shell command "${command}"`;
}

export function shellExecutor(command: string, timeoutSeconds: number): Executor {
  return {
    name: shellName(command),
    timeoutSeconds,
    async run(test, signal) {
      let folder: string | undefined;
      try {
        if (FILE_VARIABLES.some((name) => command.includes(`%(${name})`))) {
          folder = Deno.makeTempDirSync({ prefix: "wanda-" });
        }
        return await runTest(command, test, folder, signal);
      } catch (error) {
        const message = `cannot run the command: ${causeOf(error)}`;
        if (error instanceof Deno.errors.NotCapable) throw new UsageError(message);
        return { kind: "broken", text: message };
      } finally {
        if (folder) await Deno.remove(folder, { recursive: true }).catch(() => {});
      }
    },
  };
}

async function runTest(
  command: string,
  { body, input }: SpecTest,
  folder: string | undefined,
  signal: AbortSignal,
): Promise<Outcome> {
  const values = new Map<string, string>();
  const uses = (name: string): boolean => command.includes(`%(${name})`);
  for (const [stem, text] of [["test-body", body], ["test-input", input ?? ""], ["output", ""]]) {
    if (stem !== "output" && uses(`${stem}-text`)) values.set(`${stem}-text`, text);
    if (uses(`${stem}-file`)) {
      values.set(`${stem}-file`, `${folder}/${stem}`);
      Deno.writeTextFileSync(`${folder}/${stem}`, text);
    }
  }
  const isNamed = (stem: string): boolean => uses(`${stem}-file`) || uses(`${stem}-text`);
  const stdin = !isNamed("test-body") ? body : !isNamed("test-input") ? input ?? "" : "";

  const { code, stdout, stderr, flooded } = await runShell(
    substitute(command, values),
    stdin,
    signal,
  );
  const outputFile = values.get("output-file");
  const output = outputFile === undefined ? stdout : readOutputFile(outputFile);
  if (flooded || !output) {
    return {
      kind: "broken",
      text: `the command wrote more than ${LIMITS.testOutput / 2 ** 20} MB`,
    };
  }
  const bytes = code === 0 ? output : [stderr, stdout, output].find(isNotBlank) ?? stderr;
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  const flaw = NOT_STARTED.includes(code)
    ? "the shell could not start the command"
    : code !== 0 && !isNotBlank(bytes)
    ? "the command failed without a message, and an empty error would match any failure"
    : folder && text.includes(folder)
    ? "the output names a temporary file, which changes with every run"
    : text.includes("\ufffd") && !isUtf8(bytes)
    ? "the output is not UTF-8"
    : undefined;
  return { kind: code === 0 ? "output" : "error", text, flaw };
}

function readOutputFile(path: string): Uint8Array | undefined {
  try {
    using file = Deno.openSync(path);
    return readUpTo(file, LIMITS.testOutput);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return new Uint8Array();
    throw error;
  }
}

function isNotBlank(bytes: Uint8Array): boolean {
  return bytes.some((byte) => byte !== 0x0a && byte !== 0x0d);
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
