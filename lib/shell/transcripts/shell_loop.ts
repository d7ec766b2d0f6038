// The shell's side of a transcript: one loop, which reports on the last command, reads a line from
// the runner, and does what that says. `shell_step.ts` writes those lines.
//
// A command may have changed anything, so the loop is parsed before the first one runs, has a
// backslash before each name against aliases, and does its reading and writing in a subshell, where
// functions with the names of built-ins can be removed.

export const SILENT = ">/dev/null 2>&1";

/** How one kind of shell reaches its built-ins when a transcript has mocked them. */
export interface ShellKind {
  /** What goes before `eval`, `set` and `unset`. */
  prefix: string;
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

export const SHELL_KINDS = {
  // POSIXLY_CORRECT puts the special built-ins, such as `unset`, before functions.
  bash: {
    prefix: "\\builtin ",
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
} satisfies Record<string, ShellKind>;

export type KindName = keyof typeof SHELL_KINDS;

/**
 * The script for any shell, since a name does not tell the kind: `sh` is bash on some systems. Its
 * line breaks must stay where they are, because bash and busybox count them in a command's errors.
 */
export function shellScript(secret: string, stdinIsPipe: boolean): string {
  const arm = (name: KindName): string =>
    `${stdinIsPipe ? `${SHELL_KINDS[name].emptyPipeForStdin}; ` : ""}${loop(name, secret)} ;;`;
  // The runner's pipes move to descriptors that commands are unlikely to use.
  return "exec 7<&0 8>&1 2>&1 </dev/null; unset BASH_EXECUTION_STRING ZSH_EXECUTION_STRING; " +
    "case ${BASH_VERSION+bash}${ZSH_VERSION+zsh} in " +
    `bash*) ${arm("bash")} zsh) ${arm("zsh")}\n\n*) ${arm("posix")} esac`;
}

/**
 * The report is one line in one write, so that a background job's output cannot land inside it. The `for`
 * has one round, and is there to be what a stray `break` leaves.
 */
function loop(name: KindName, secret: string): string {
  const { prefix, unmock, inspect, read, rescue, guard } = SHELL_KINDS[name];
  const report = "${wanda_end-jumped 0} ${wanda_step+unread} $- ${SHELLOPTS-} ${BASHOPTS-}";
  return String.raw`while {
    wanda_report="${name} ${report}";
    wanda_line=$({
      ${unmock};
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
