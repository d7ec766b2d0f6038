import { LIMITS } from "../core/limits.ts";

export interface Finished {
  code: number;
  stdout: Uint8Array;
  stderr: Uint8Array;
  /** Whether it was ended for writing more than `LIMITS.testOutput`. */
  flooded: boolean;
}

/** Runs a line of shell. Whatever way it ends, nothing that it started is left holding us up. */
export async function runShell(
  script: string,
  stdin: string,
  signal: AbortSignal,
): Promise<Finished> {
  const child = new Deno.Command("sh", {
    args: ["-c", script],
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
    // Its own process group, so that one signal reaches its children too.
    detached: true,
  }).spawn();
  const readers = [child.stdout.getReader(), child.stderr.getReader()];
  let flooded = false;

  const kill = (): void => {
    for (const attempt of [() => Deno.kill(-child.pid, "SIGKILL"), () => child.kill("SIGKILL")]) {
      try {
        attempt();
      } catch {
        // It has gone already, or we may not signal a group, which takes a plain --allow-run.
      }
    }
    // A child that left the group may still hold the pipes open.
    for (const reader of readers) reader.cancel().catch(() => {});
  };
  const collect = async (
    reader: ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>>,
  ): Promise<Uint8Array> => {
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    for (let chunk; !flooded && (chunk = (await reader.read()).value); chunks.push(chunk)) {
      flooded = (size += chunk.length) > LIMITS.testOutput;
      if (flooded) kill();
    }
    return await new Blob(chunks).bytes();
  };

  signal.addEventListener("abort", kill);
  if (signal.aborted) kill();
  // Not awaited, and its failure is no matter: a command need not read its input.
  new Blob([stdin]).stream().pipeTo(child.stdin).catch(() => {});
  const [stdout, stderr] = await Promise.all(readers.map(collect));
  const { code } = await child.status;
  signal.removeEventListener("abort", kill);
  return { code, stdout, stderr, flooded };
}
