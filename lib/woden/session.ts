import { ProgramError } from "../core/diagnostic.ts";
import type { Ending, Execution, Settings } from "../core/execution.ts";
import type { Session } from "../core/language.ts";
import type { Source } from "../core/source.ts";
import type { Stepper } from "../core/stepping.ts";
import { runAndPrint } from "./execute.ts";
import { Assembler } from "./bytecode/assembler.ts";
import { builtinsFor } from "./builtins.ts";
import type { Overload } from "./bytecode/overloads.ts";
import { print } from "./values/print.ts";
import { UNRESOLVED } from "./bytecode/resolve.ts";
import { List, type Value } from "./values/values.ts";
import { putInForce, Run } from "./run.ts";
import { onOneLine, sourceOf } from "./values/source_text.ts";
import { WodenStepper } from "./stepper.ts";
import { overloadShape, UnfinishedError } from "./syntax/lexer.ts";
import { parse } from "./syntax/parser.ts";

interface Defined {
  overload: Overload;
  text: string;
}

/** A REPL's stack and definitions. Its sessions share one program, and each installs its own names. */
export class WodenSession implements Session {
  constructor(
    readonly settings: Settings,
    readonly assembler: Assembler = new Assembler(builtinsFor(settings), UNRESOLVED),
    readonly defined: readonly Defined[] = [],
    readonly stack: readonly Value[] = [],
  ) {}

  withSettings(settings: Settings): Session {
    return new WodenSession(settings, this.assembler, this.defined, this.stack);
  }

  isUnfinished(text: string): boolean {
    try {
      parse({ text });
      return false;
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      return error instanceof UnfinishedError;
    }
  }

  *enter(source: Source): Execution<{ ending: Ending; session: Session }> {
    const { run, defined } = this.#start(source);
    const ending = yield* runAndPrint(run);
    if (ending.status !== "halted") return { ending, session: this };
    return {
      ending,
      session: new WodenSession(this.settings, this.assembler, defined, run.values),
    };
  }

  stepper(source: Source, context: number): Stepper {
    return new WodenStepper(this.#start(source).run, context);
  }

  words(): string[] {
    return [
      ...this.assembler.builtins.keys(),
      ...this.defined.map(({ overload }) => overload.name.text),
      "define",
      "end",
    ];
  }

  asProgram(): string {
    return `${
      [...this.definitions(), this.stack.map(sourceOf).join(" ")].filter(Boolean).join("\n")
    }\n`;
  }

  onOneLine(text: string): string {
    return onOneLine(text);
  }

  #start(source: Source): { run: Run; defined: Defined[] } {
    const { assembler, settings } = this;
    const file = parse(source);
    const added = file.definitions.map((written) => (
      { overload: assembler.definition(written), text: written.text }
    ));
    // Typing a definition again means correcting it. Keeping both would make every call ambiguous.
    const replaced = new Set(added.map(shapeOf));
    const defined = [...this.defined.filter((old) => !replaced.has(shapeOf(old))), ...added];
    for (const name of assembler.program.names) name.overloads = [];
    putInForce([...assembler.builtinOverloads, ...defined.map(({ overload }) => overload)]);
    const run = new Run(
      assembler.program,
      [file],
      [assembler.topLevel(file.terms)].values(),
      this.stack,
      settings,
    );
    return { run, defined };
  }

  show(): Iterable<string> {
    return print(new List([...this.stack]));
  }

  definitions(): string[] {
    return this.defined.map(({ text }) => text);
  }
}

function shapeOf({ overload: { name, parameters } }: Defined): string {
  return overloadShape(name.text, parameters.map(({ text }) => text));
}
