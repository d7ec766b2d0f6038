// The shell's side of a transcript: one loop, which reports on the last command, reads a line from
// the runner, and does what that says. `shell_step.ts` writes those lines.
//
// A command may have changed anything, so the loop is parsed before the first one runs, has a
// backslash before each name against aliases, and does its reading and writing in a subshell, where
// functions with the names of built-ins can be removed.

import type { ShellKind } from "./shell_kind.ts";

export const SILENT = ">/dev/null 2>&1";

/** How one kind of shell reaches its built-ins when a transcript has mocked them. */
interface ShellIdioms {
  /** What goes before `eval`, `set` and `unset`. */
  prefix: string;
  /** In a subshell, adds to the report what `unmock` is about to change. */
  beforeUnmock?: string;
  /** In a subshell, removes the functions that hide what the loop uses there. */
  unmock: string;
  /** In that subshell, finds what stands in the loop's way. It may add to the report, or print code to run. */
  inspect: string;
  read: string;
  /** Removes a function named `builtin`. */
  rescue: string;
  /** What goes before `eval`, so that an error in the command does not end the shell. */
  guard: string;
  emptyPipeForStdin: string;
}

export const IDIOMS: Record<ShellKind, ShellIdioms> = {
  // POSIXLY_CORRECT puts the special built-ins, such as `unset`, before functions.
  bash: {
    prefix: "\\builtin ",
    // Bash 3.2 has no BASHOPTS, and this is the one of them that POSIX mode changes there.
    beforeUnmock:
      "[[ ${BASHOPTS+set} ]] || ! \\shopt -q expand_aliases || wanda_report+=expand_aliases;",
    unmock: String.raw`POSIXLY_CORRECT=y; \unset -f printf read declare`,
    inspect: String.raw`\printf -v wanda_undo %q "$(\trap -p DEBUG; \declare -f builtin)"`,
    read: "\\read",
    rescue: String.raw`POSIXLY_CORRECT=y; \unset -f builtin`,
    guard: "\\builtin command ",
    emptyPipeForStdin: 'command eval "exec < <(:)" 2>/dev/null',
  },
  zsh: {
    prefix: "\\builtin ",
    unmock: String.raw`\unfunction printf read exit`,
    inspect: "case ${functions[builtin]+set} in set) " +
      '\\printf -v wanda_undo "functions[builtin]=%q" "${functions[builtin]}" ;; esac',
    read: "\\read",
    rescue: String.raw`\unfunction builtin`,
    guard: "\\builtin ",
    emptyPipeForStdin: 'eval "exec < <(:)"',
  },
  // Here no function can have the name of a special built-in, but one can be named `command`.
  posix: {
    prefix: "\\",
    unmock: String.raw`\set +exv; \unset -f printf type unalias`,
    inspect: String
      .raw`\unalias command; { \printf 'wanda_type="'; \type command || \whence -v command; \printf '"; '; } >&9`,
    // In a subshell of ksh, `unset -f read` would remove the built-in too.
    read: String.raw`\unset -f command; \command read`,
    rescue: "",
    guard: '${wanda_guarded+"command"} ',
    emptyPipeForStdin: "exec <<END\nEND\n:",
  },
};

/** The script for one kind of shell. It holds no other kind's code, which this one may fail to parse. */
export function shellScript(kind: ShellKind, secret: string, stdinIsPipe: boolean): string {
  // The runner's pipes move to descriptors that commands are unlikely to use.
  const setUp =
    "exec 7<&0 8>&1 2>&1 </dev/null; unset BASH_EXECUTION_STRING ZSH_EXECUTION_STRING; ";
  // Busybox counts these lines in a command's errors, and users have recorded those.
  const lineBreaks = kind === "posix" ? "\n\n" : "";
  const stdin = stdinIsPipe ? `${IDIOMS[kind].emptyPipeForStdin}; ` : "";
  return setUp + lineBreaks + stdin + loop(kind, secret);
}

/**
 * The report is one line in one write, so that a background job's output cannot land inside it. The `for`
 * has one round, and is there to be what a stray `break` leaves.
 */
function loop(kind: ShellKind, secret: string): string {
  const { prefix, beforeUnmock = "", unmock, inspect, read, rescue, guard } = IDIOMS[kind];
  const report = "${wanda_end-jumped 0} ${wanda_step+unread} $- ${SHELLOPTS-} ${BASHOPTS-}";
  return String.raw`while {
    wanda_report="${kind} ${report}";
    wanda_line=$({
      ${beforeUnmock} ${unmock};
      wanda_undo=; ${inspect};
      \printf '%s\n' "${secret}$wanda_report $wanda_undo" >&8;
      ${read} -r wanda_line <&7 && \printf %b "$wanda_line" >&9;
    } 9>&1 >/dev/null) &&
    case $wanda_line in "#rescue"*) ${rescue} ;; esac &&
    ${prefix}eval "$wanda_line";
  } ${SILENT}; do
    for wanda_once in 1; do
      ${guard}eval "$wanda_step";
      { wanda_end=${"${wanda_end-left $?}"}; } ${SILENT};
    done;
  done`.replace(/\n */g, " ");
}
