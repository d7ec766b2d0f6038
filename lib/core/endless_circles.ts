/** For each name, the names that each of its rules is sure to call. */
type Calls = ReadonlyMap<string, readonly (readonly string[])[]>;

export function neverFinishing(calls: Calls): Set<string> {
  // A name can finish once all that one of its rules calls can.
  const rules = [...calls].flatMap(([name, own]) =>
    own.map((callees) => ({
      name,
      waitsFor: new Set(callees.filter((callee) => calls.has(callee))),
    }))
  );
  const waiting = Map.groupBy(
    rules.flatMap((rule) => Array.from(rule.waitsFor, (callee) => ({ callee, rule }))),
    ({ callee }) => callee,
  );
  const finishing = new Set(
    rules.filter(({ waitsFor }) => waitsFor.size === 0).map(({ name }) => name),
  );
  for (const name of finishing) {
    for (const { rule } of waiting.get(name) ?? []) {
      if (rule.waitsFor.delete(name) && rule.waitsFor.size === 0) finishing.add(rule.name);
    }
  }
  return new Set(calls.keys()).difference(finishing);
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
