import { type Diagnostic, diagnostic as withoutPlace } from "../core/diagnostic.ts";

export const EXIT = { success: 0, fault: 1, usage: 2, limit: 3, interrupted: 130 } as const;

/** Wrong usage or unusable input. It ends the command with its report and status 2. */
export class UsageError extends Error {
  constructor(message: string, readonly diagnostic: Diagnostic = withoutPlace(message)) {
    super(message);
  }
}

export function unreadable(name: string, cause: string): UsageError {
  return new UsageError(`cannot read ${name}: ${cause}`);
}

/** Why the system refused an operation, in a few words. */
export function causeOf(error: unknown): string {
  const { NotCapable, NotFound, PermissionDenied, IsADirectory } = Deno.errors;
  if (error instanceof NotCapable) {
    const flag = /--allow-\w+/.exec(error.message)?.[0] ?? "--allow-all";
    if (flag === "--allow-all") return "Deno does not open devices; pipe it in, and name `-`";
    const short = { "--allow-read": "-R", "--allow-write": "-W" }[flag];
    return `Deno needs permission; add ${short ? `${short} (${flag})` : flag} after \`deno run\``;
  }
  if (error instanceof NotFound) return "no such file";
  if (error instanceof PermissionDenied) return "permission denied";
  if (error instanceof IsADirectory) return "it is a folder";
  const message = error instanceof Error ? error.message : String(error);
  return message.replace(/ \(os error \d+\).*/s, "");
}
