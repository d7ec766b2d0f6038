// Users' regular expressions run on RE2, which takes linear time, so that none can hang a run. It is
// loaded only when one is met. Its version is spelled out for the same reason as marked's.

export type RegexEngine = typeof import("npm:re2js@2.10.0").RE2JS;

export async function loadRegexEngine(): Promise<RegexEngine> {
  // deno-lint-ignore no-import-prefix
  return (await import("npm:re2js@2.10.0")).RE2JS;
}

/** What is wrong with an expression that the engine has refused. `subject` is what holds it. */
export function whyRefused(subject: string, source: string, error: unknown): string {
  const needsBacktracking = /\(\?<?[=!]|\\[1-9]/.test(source);
  if (!needsBacktracking) return (error as Error).message;
  return `${subject} has RE2's syntax, which lacks look-around and back-references`;
}
