import { isAbsolute } from "node:path";
import { environment } from "../../io/environment.ts";
import { folderOf } from "../../io/paths.ts";

export const MOST_ENTRIES = 1000;

/** The entries of earlier runs, a line each. Where it would take a permission, there are none. */
export class History {
  readonly #path: string | undefined;

  constructor(lang: string) {
    const home = environment("HOME");
    const chosen = environment("XDG_STATE_HOME");
    // The XDG specification has a relative path ignored.
    const state = chosen && isAbsolute(chosen) ? chosen : home && `${home}/.local/state`;
    const isGranted = (name: "read" | "write"): boolean =>
      Deno.permissions.querySync({ name, path: state }).state === "granted";
    if (state && isGranted("read") && isGranted("write")) {
      this.#path = `${state}/wanda/${lang}-history`;
    }
  }

  /** The newest first. */
  load(): string[] {
    return this.#quietly((path) => {
      const all = Deno.readTextFileSync(path).split("\n").filter(Boolean);
      const kept = all.slice(-MOST_ENTRIES);
      if (all.length > 2 * MOST_ENTRIES) Deno.writeTextFileSync(path, `${kept.join("\n")}\n`);
      return kept.reverse();
    }) ?? [];
  }

  /** At once, so that neither a crash nor a second REPL loses any. */
  add(entry: string): void {
    this.#quietly((path) => {
      Deno.mkdirSync(folderOf(path), { recursive: true });
      Deno.writeTextFileSync(path, `${entry}\n`, { append: true, mode: 0o600 });
    });
  }

  #quietly<Value>(action: (path: string) => Value): Value | undefined {
    try {
      return this.#path === undefined ? undefined : action(this.#path);
    } catch {
      // A REPL is still of use with a home that is missing or read-only.
      return undefined;
    }
  }
}
