/** For each name, the names that each of its rules is sure to call. */
type Calls = ReadonlyMap<string, readonly (readonly string[])[]>;

export function neverFinishing(calls: Calls): Set<string> {
  // A name can finish once all that one of its rules calls can.
  const finishing = new Set<string>();
  const callers = new Map<string, { name: string; waitsFor: number }[]>();
  for (const name of calls.keys()) callers.set(name, []);
  for (const [name, rules] of calls) {
    for (const callees of rules) {
      const awaited = callees.filter((callee) => calls.has(callee));
      const rule = { name, waitsFor: awaited.length };
      for (const callee of awaited) callers.get(callee)!.push(rule);
      if (awaited.length === 0) finishing.add(name);
    }
  }
  for (const name of finishing) {
    for (const rule of callers.get(name)!) if (--rule.waitsFor === 0) finishing.add(rule.name);
  }
  return new Set(calls.keys().filter((name) => !finishing.has(name)));
}

/** One name from each circle of those that can never finish. */
export function* endlessCircles(calls: Calls): Generator<string> {
  const endless = neverFinishing(calls);
  const isEndless = (name: string): boolean => endless.has(name);
  const reachedFrom = new Map<string, string>();
  for (const start of endless) {
    let name = start;
    for (; !reachedFrom.has(name); name = calls.get(name)![0].find(isEndless)!) {
      reachedFrom.set(name, start);
    }
    if (reachedFrom.get(name) === start) yield name;
  }
}
