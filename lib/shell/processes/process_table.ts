// Finding what a shell has started. The shell text here only gathers facts.

export interface Process {
  pid: number;
  parent: number;
  group: number;
  /** See `marking`. */
  mark?: string;
}

/** A shell and all that it has started, known by their process groups and their mark. */
export interface Family {
  groups: Set<number>;
  mark: string;
}

export interface ProcessTable {
  /** Those that are alive. */
  processes: Map<number, Process>;
  /** The pid that the system gave out last. */
  lastPid: number;
}

/**
 * Shell code that marks its descendants, so that a daemon can be found after it has left its parent and
 * group. The mark is the limit on file locks: Linux ignores it, shows it in /proc, and hands it down
 * even through `env -i`. `ulimit` calls it -x in bash and -w in dash.
 */
export function marking(mark: string): string {
  return `{ ulimit -S -x ${mark} || ulimit -S -w ${mark}; } >/dev/null 2>&1`;
}

/** Shell code that prints a line for each process whose mark has this start. It needs /proc. */
export function listMarked(start: string): string {
  return `grep -s "^Max file locks  *${start}" /proc/[0-9]*/limits /dev/null`;
}

/** Shell code that sets `wanda_lastpid`. Linux tells it; elsewhere a process must be started to see. */
export const NOTE_LAST_PID = `wanda_lastpid=; read -r wanda_lastpid </proc/loadavg
case $wanda_lastpid in
  *" "[1-9]*[0-9]) wanda_lastpid=\${wanda_lastpid##* } ;;
  *) wanda_lastpid=$(true & echo "$!") ;;
esac`;

/** Shell code that prints what `parseTable` reads. Small Linux images have no `ps`. */
export function listProcesses(markStart: string): string {
  return `ps -A -o pid= -o ppid= -o pgid= -o stat= || cat /proc/[0-9]*/stat
${listMarked(markStart)}
${NOTE_LAST_PID}
echo "last $wanda_lastpid"`;
}

const PS_ROW = /^ *(?<pid>\d+) +(?<parent>\d+) +(?<group>\d+) +(?<state>\S)/gm;
const STAT_ROW = /^(?<pid>\d+) \(.*\) (?<state>\S) (?<parent>\d+) (?<group>\d+) /gm;
const MARK_ROW = /^\/proc\/(\d+)\/limits:\D*(\d+)/gm;

export function parseTable(text: string): ProcessTable {
  const marks = new Map(text.matchAll(MARK_ROW).map(([, pid, mark]) => [pid, mark]));
  const processes = new Map<number, Process>();
  for (const row of [...text.matchAll(PS_ROW), ...text.matchAll(STAT_ROW)]) {
    const { pid, parent, group, state } = row.groups!;
    if (state === "Z") continue;
    processes.set(+pid, { pid: +pid, parent: +parent, group: +group, mark: marks.get(pid) });
  }
  return { processes, lastPid: Number(/^last (\d+)/m.exec(text)?.[1]) };
}

/** The processes that have a family's group or mark, and their descendants. */
export function membersOf(table: ProcessTable, families: readonly Family[]): number[] {
  return [...table.processes.keys()].filter((pid) =>
    lineage(table, pid).some((each) => families.some((family) => belongs(each, family)))
  );
}

/**
 * What the command that `shell` is running has started. `lastPidBefore` is the pid given out last
 * before that command. A job of an earlier command is spared, and so is whatever it starts later.
 */
export function startedByCommand(
  table: ProcessTable,
  family: Family,
  shell: number,
  lastPidBefore: number,
): number[] {
  const shells = new Set(lineage(table, shell));
  const members = new Set(membersOf(table, [family]));
  // Pids go up and then start again, and the unsigned difference keeps their order across that.
  const distance = (pid: number): number => (pid - lastPidBefore - 1) >>> 0;
  return [...members].filter((pid) => {
    const eldest = lineage(table, pid).findLast((each) =>
      members.has(each.pid) && !shells.has(each)
    );
    return eldest && distance(eldest.pid) <= distance(table.lastPid);
  });
}

function belongs({ group, mark }: Process, family: Family): boolean {
  return family.groups.has(group) || mark === family.mark;
}

/** A process, its parent, and so on up. */
function lineage({ processes }: ProcessTable, pid: number): Process[] {
  const line: Process[] = [];
  let each = processes.get(pid);
  for (; each && !line.includes(each); each = processes.get(each.parent)) line.push(each);
  return line;
}
