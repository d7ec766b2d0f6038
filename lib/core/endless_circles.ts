/**
 * Given the names that each rule of each name is sure to call, finds those that can never finish, and
 * gives one name from each circle of them.
 */
export function* endlessCircles(
  calls: ReadonlyMap<string, readonly (readonly string[])[]>,
): Generator<string> {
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

  const isEndless = (name: string): boolean => calls.has(name) && !finishing.has(name);
  const reachedFrom = new Map<string, string>();
  for (const start of calls.keys().filter(isEndless)) {
    let name = start;
    for (; !reachedFrom.has(name); name = calls.get(name)![0].find(isEndless)!) {
      reachedFrom.set(name, start);
    }
    if (reachedFrom.get(name) === start) yield name;
  }
}
