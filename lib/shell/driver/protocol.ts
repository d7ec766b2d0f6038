// The lines that pass between the runner and the driver's script: a request, and then a report.
import { shellWord } from "../quoting.ts";

/** A shell that exits with this asks for its tests to be skipped. */
export const SKIP_STATUS = 80;

/** What the script says after each command. */
export interface Report {
  /**
   * The command's number, if it ran to its end. Otherwise "unread" if none of it ran, "left" if an
   * error or a `break` left it, and "trapped" if it exited or was interrupted.
   */
  end: string;
  status: number;
  /** The letters of the shell's options. */
  options: string;
  /** The pid that the system gave out last. */
  lastPid: number;
  /** After "trapped", the pid of the subshell that goes on. */
  pid: number;
}

/**
 * The line that asks for a command. `trusts` says that no command so far, this one included, can have
 * defined a function named `command` or `builtin`. That saves starting a process to find out.
 * Unless it `keepsStatus`, the command finds `$?` to be 0.
 */
export function request(
  number: number,
  command: string,
  trusts: boolean,
  keepsStatus: boolean,
): string {
  const text = shellWord(command).replaceAll("\n", `'"$wanda_newline"'`);
  const reset = keepsStatus ? "" : "wanda_last=0 ";
  // The last `;` can be spared, since `read` may drop a last character that is in IFS.
  return `${reset}wanda_id=${number} wanda_trusts=${trusts ? "yes" : "no"} wanda_do=${text} ;`;
}

export function parseReport(line: string): Report {
  const [end, status, options, lastPid, pid] = line.split(" ");
  return { end, status: Number(status), options, lastPid: Number(lastPid), pid: Number(pid) };
}
