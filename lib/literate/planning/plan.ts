import { didYouMean } from "../../core/suggest.ts";
import { quoted } from "../../core/wording.ts";
import type { Job } from "../model/executor.ts";
import { isMarked, type Test, type Transcript } from "../model/test.ts";
import { chooseImplementations } from "./choose_implementations.ts";
import { type Availability, type Implementation, PlanError } from "./implementation.ts";

export interface PlanOptions {
  /** The texts of `--implementation`. By default, all implementations run. */
  chosen?: readonly string[];
  /** Whether tests that nothing can run are skipped. By default they are an error. */
  skipsUnimplemented?: boolean;
  /** How to add a missing implementation. Without it, errors give no advice on declaring one. */
  advice?: string;
  /** Once it has aborted, conditions fail for that reason alone, which is no error. */
  signal?: AbortSignal;
}

export interface Plan {
  /** In the order of the tests, and for each test in that of the implementations. */
  jobs: Job[];
  /** The implementations whose conditions failed, by name, with the place of each. */
  leftOut: Map<string, { file: string; line: number }>;
}

/** An implementation that will have a result for each test that it was opened for. */
interface Opened {
  name: string;
  availability: Exclude<Availability, { kind: "left-out" }>;
}

/** Pairs each test with each implementation that it is for, before any test runs. */
export async function plan(
  tests: readonly Test[],
  implementations: readonly Implementation[],
  options: PlanOptions = {},
): Promise<Plan> {
  const planner = new Planner(implementations, options);
  const openedFor = new Map<string | Transcript, Opened[]>();
  const jobs: Job[] = [];
  for (const test of tests) {
    const subject = test.kind === "example" ? test.functionality : test.transcript;
    if (!openedFor.has(subject)) openedFor.set(subject, await planner.openFor(test));
    for (const opened of openedFor.get(subject)!) jobs.push(jobFor(test, opened));
  }
  const { chosen = [], skipsUnimplemented } = options;
  if (jobs.length === 0 && !skipsUnimplemented) {
    throw new PlanError(`no test is for ${chosen.map(quoted).join(" or ")}`);
  }
  return { jobs, leftOut: planner.leftOut };
}

function jobFor(test: Test, { name: implementation, availability }: Opened): Job {
  switch (availability.kind) {
    case "skipped":
      return { kind: "skip", test, implementation, reason: availability.reason };
    case "not-allowed":
      return { kind: "skip", test, implementation, reason: { kind: "shell-not-allowed" } };
    case "ready":
      return isMarked(test, "skip", implementation)
        ? { kind: "skip", test, implementation, reason: { kind: "marked" } }
        : { kind: "run", test, implementation, executor: availability.executor };
  }
}

class Planner {
  readonly leftOut: Plan["leftOut"] = new Map();
  readonly #chosen: Set<Implementation>;

  constructor(readonly all: readonly Implementation[], readonly options: PlanOptions) {
    this.#chosen = chooseImplementations(all, options.chosen ?? []);
  }

  /** Nothing if the user has chosen none of the test's implementations. */
  async openFor(test: Test): Promise<Opened[]> {
    const { functionality } = test;
    const own = this.all.filter((each) =>
      each.functionality === functionality && each.accepts(test)
    );
    if (own.length === 0) return this.#unimplemented(test, this.#whyNoneExists(functionality));

    const chosen = own.filter((each) => this.#chosen.has(each));
    if (chosen.length === 0) return [];

    const opened = await this.#open(chosen, test);
    if (opened.length === 0) {
      const why = `no implementation of "${functionality}": the condition of each one failed`;
      return this.#unimplemented(test, why);
    }
    if (opened.every(({ availability }) => availability.kind === "not-allowed")) {
      const means = test.kind === "example" ? "shell command" : "REPL";
      const why = `is implemented by a ${means}, which runs only with --allow-shell`;
      throw errorAt(test, `"${functionality}" ${why}`);
    }
    return opened;
  }

  async #open(implementations: readonly Implementation[], test: Test): Promise<Opened[]> {
    const distinct = new Map<string | Implementation, Opened>();
    for (const implementation of implementations) {
      const { name, identity } = implementation;
      const availability = await implementation.open(test);
      if (availability.kind === "left-out") this.leftOut.set(name, availability);
      else distinct.set(identity ?? implementation, { name, availability });
    }
    return [...distinct.values()];
  }

  #whyNoneExists(functionality: string): string {
    const known = this.all.map((each) => each.functionality);
    // A REPL's input is only read as one where a REPL is declared, so this test is an example.
    const { advice } = this.options;
    if (advice && known.includes(functionality)) {
      return `"${functionality}" has only a REPL; start this test's fence with its prompt, ` +
        "or declare a shell command too";
    }
    const whatToTry = didYouMean(functionality, known) || (advice ? `; ${advice}` : "");
    return `no implementation of "${functionality}"${whatToTry}`;
  }

  #unimplemented(test: Test, explanation: string): Opened[] {
    const { skipsUnimplemented, signal } = this.options;
    if (!skipsUnimplemented && !signal?.aborted) throw errorAt(test, explanation);
    const reason = { kind: "no-implementation", explanation } as const;
    return [{ name: "none", availability: { kind: "skipped", reason } }];
  }
}

function errorAt({ file, line }: Test, message: string): PlanError {
  return new PlanError(`${file}:${line}: ${message}`);
}
