// The runner's side of a transcript: from the shell's last report, the line that runs the next command.
import { shellWord } from "../processes/shell_word.ts";
import type { ShellKind } from "./shell_kind.ts";
import { IDIOMS, SILENT } from "./shell_loop.ts";

/** What the loop says after each command, and once before the first. */
export interface Report {
  kind: ShellKind;
  /** The command's number if it ran to its end, "left" after an error, or "jumped" after a `break`. */
  end: string;
  status: number;
  /** Whether the shell could not parse even its first line. */
  isUnread: boolean;
  /** `$-`. */
  options: string;
  /** Bash's options, by name: those of `set -o`, and those of `shopt`. */
  setOptions: string[];
  shoptOptions: string[];
  /** A user's DEBUG trap and function named `builtin`: in bash as quoted code, and in zsh as code. */
  undo: string;
}

export function parseReport(line: string): Report {
  const [kind, end, status, unread, options, setOptions, shoptOptions, ...undo] = line.split(" ");
  return {
    kind: kind as ShellKind,
    end,
    status: Number(status),
    isUnread: unread !== "",
    options,
    setOptions: setOptions.split(":"),
    shoptOptions: shoptOptions.split(":"),
    undo: undo.join(" ").replace(/^''$/, ""),
  };
}

export interface Step {
  /** What to send to the loop. */
  line: string;
  /** Output less our text around the command, which `set -v` or a syntax error may show. */
  withoutOurs(output: string): string;
}

const VARIABLES = "wanda_report wanda_line wanda_step wanda_once wanda_type wanda_guarded";

/**
 * The line puts aside what would show or hinder the loop, and stores the text to evaluate:
 *
 * - a preface, which leaves the shell as the `last` command did. It shares the command's first line,
 *   so that errors count lines from 1.
 * - the command.
 * - a closing line, which stores the `number` as proof that the command ran to its end. It also keeps
 *   `set -e` from taking the status of `false && :` for a failure of the `eval`.
 */
export function stepFor(number: number, command: string, last: Report): Step {
  const { prefix, unmock } = IDIOMS[last.kind];
  const { putAside, undo } = wayPast(last);
  const tracing = last.options.replace(/[^vx]/g, "");
  const restore = [
    // `_` comes last because bash keeps a command's last word in `$_`.
    `${prefix}unset ${VARIABLES} _`,
    tracing && `${prefix}set -${tracing}`,
    undo,
    last.status !== 0 && `(${unmock}; \\exit ${last.status})`,
  ].filter(Boolean);
  // Bash's `set -v` shows only the lines that it reads after the one that sets it.
  const gap = last.kind === "bash" && tracing.includes("v") ? "\n" : "";
  const preface = `{ ${restore.join("; ")}; } ${SILENT}${last.status === 0 ? "" : " && :"}; ${gap}`;
  const closing = `{ wanda_end="${number} $?"; } ${SILENT}`;
  const script = [
    putAside,
    `${prefix}set +xv; ${prefix}unset wanda_end`,
    `wanda_step=${shellWord(`${preface}${command}\n${closing}`)}`,
  ].filter(Boolean).join("\n");
  return {
    // The loop reads one line, and `printf %b` undoes this. `read` may drop the last character.
    line: `${script.replaceAll("\\", "\\\\").replaceAll("\n", "\\n")} ;`,
    withoutOurs: (output) => output.replaceAll(preface, "").replaceAll(`${closing}\n`, ""),
  };
}

/** What clears the loop's way, and what puts things back for the command. */
function wayPast(
  { kind, undo, setOptions, shoptOptions }: Report,
): { putAside: string; undo: string } {
  if (kind === "posix") {
    return { putAside: "case $wanda_type in *function*) ;; *) wanda_guarded= ;; esac", undo };
  }
  if (kind === "zsh" || undo === "") return { putAside: undo && "#rescue", undo };
  // The rescue puts bash in POSIX mode, and leaving that does not restore its options.
  const leavePosixMode = setOptions.includes("posix") ? [] : [
    "\\unset POSIXLY_CORRECT",
    // Before 4.4 there is no such option, and the failure would end a shell under `set -e`.
    "\\builtin shopt -u inherit_errexit || \\builtin :",
    `\\builtin shopt -s ${shoptOptions.join(" ")}`,
  ];
  const rescue = undo.includes("builtin () ") ? ["#rescue", ...leavePosixMode] : [];
  return {
    // A DEBUG trap would run for each of our commands.
    putAside: [...rescue, "\\builtin trap - DEBUG"].join("\n"),
    undo: `\\builtin eval ${/^(\$')?trap/.test(undo) ? "'\\builtin '" : ""}${undo}`,
  };
}
