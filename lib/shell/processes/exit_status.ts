import type { UpdateBlocker } from "../../literate/model/update_blocker.ts";

/** A shell gives 128 and the number of the signal that ended a command. */
const CRASHES: Record<number, string | undefined> = {
  132: "an illegal instruction",
  [Deno.build.os === "linux" ? 135 : 138]: "a bus error",
  139: "a segmentation fault",
};

/** Why `--update` may not record a command's exit status, if it may not. */
export function blockerOfStatus(status: number): UpdateBlocker | undefined {
  if (status === 126) return { kind: "not-executable" };
  if (status === 127) return { kind: "not-found" };
  const cause = CRASHES[status];
  return cause === undefined ? undefined : { kind: "crashed", cause };
}
