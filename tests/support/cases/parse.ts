// Reads a file of cases, in the format that README.md gives.

/** The cases, each as { name, steps }. It throws, with the line, at anything that it does not know. */
export function parseCases(file, text, sharedFixtures = new Map()) {
  const reader = new CaseReader(sharedFixtures);
  let line = 0;
  try {
    for (const part of partsOf(text)) {
      line = part.line;
      reader.read(part);
    }
  } catch (error) {
    throw new Error(`${file}:${line}: ${error.message}`);
  }
  if (reader.cases.length === 0) throw new Error(`${file}: it has no cases`);
  for (const { name, line, steps } of reader.cases) {
    if (steps.at(-1)?.kind !== "check") {
      throw new Error(`${file}:${line}: "${name}" does not end in a check`);
    }
  }
  return reader.cases;
}

/** Headings, fences, and the single lines of `run` fences. */
function* partsOf(text) {
  const lines = text.split("\n");
  for (let i = 0; i < lines.length; i++) {
    const line = i + 1;
    if (lines[i].startsWith("## ")) yield { line, heading: lines[i].slice(3) };
    const [, ticks, label] = /^(`{3,})(.*)$/.exec(lines[i]) ?? [];
    if (!ticks) {
      if (/^\s*(?:\$ |```|~~~)/.test(lines[i])) yield { line, fault: "this is not in a fence" };
      continue;
    }
    const end = lines.indexOf(ticks, i + 1);
    if (end < 0) return yield { line, fault: "this fence is not closed" };
    const body = lines.slice(i + 1, end);
    if (label === "run") yield* body.map((row, n) => ({ line: line + 1 + n, row }));
    else yield { line, label, body };
    i = end;
  }
}

const CHECKS = {
  status: numberIn,
  passed: numberIn,
  failed: numberIn,
  skipped: numberIn,
  says: (text) => patternIn(text, "im"),
  never: (text) => patternIn(text, "im"),
  unchanged: String,
  absent: String,
  ended: String,
};

class CaseReader {
  cases = [];

  constructor(sharedFixtures) {
    this.fixtures = new Map(sharedFixtures);
  }

  read({ line, fault, heading, row, label, body }) {
    if (fault) throw new Error(fault);
    if (heading) this.#start(heading, line);
    else if (label !== undefined) this.#readFence(label, body);
    else if (row.startsWith("$ ")) this.#readCommand(row.slice(2));
    else if (row !== "") this.#readCheck(row);
  }

  #start(name, line) {
    if (this.cases.some((each) => each.name === name)) throw new Error("this name is taken");
    this.cases.push({ name, line, steps: [] });
  }

  #readFence(label, body) {
    const [, kind, name, flag] = /^(\S*)(?: ([^\s(]+))?(?: \((esc|no-eol)\))?$/.exec(label) ?? [];
    let text = body.map((line) => `${line}\n`).join("");
    if (flag === "no-eol" || kind === "stdout") text = text.slice(0, -1);
    if (flag === "esc") text = unescaped(text);

    if (kind === "fixture" && name) this.fixtures.set(name, text);
    else if (kind === "file" && name) this.#add({ kind, name, text });
    else if (kind === "after" && name) this.#addCheck("after", text, name);
    else if (kind === "stdin" && !name) this.#add({ kind, text });
    else if (kind === "stdout" && !name) this.#addCheck("stdout", text);
    else throw new Error(`unknown label: ${label}`);
  }

  #readCommand(command) {
    const words = wordsOf(command);
    const settings = words.splice(0, words.findIndex((word) => !/^\w+=/.test(word)));
    const [program, ...args] = words;
    if (program === "wanda") {
      const env = Object.fromEntries(settings.map((setting) => setting.split(/=(.*)/s, 2)));
      this.#add({ kind: "wanda", args, env: settings.length > 0 ? env : undefined });
    } else if (program === "use") {
      for (const name of args) {
        if (!this.fixtures.has(name)) throw new Error(`unknown fixture: ${name}`);
        this.#add({ kind: "file", name, text: this.fixtures.get(name) });
      }
    } else if (program === "cd") this.#add({ kind: "cd", name: args[0] });
    else this.#add({ kind: "shell", command });
  }

  #readCheck(row) {
    const [, name, field, value] = /^(?:(\S+) )?(\w+): (.+)$/.exec(row) ?? [];
    if (name && field === "has") this.#addCheck(field, patternIn(value), name);
    else if (!name && Object.hasOwn(CHECKS, field)) this.#addCheck(field, CHECKS[field](value));
    else throw new Error(`unknown check: ${row}`);
  }

  #addCheck(field, value, name) {
    const last = this.cases.at(-1)?.steps.at(-1);
    if (last?.kind !== "wanda" && last?.kind !== "check") {
      throw new Error("a check must follow a `wanda`");
    }
    this.#add({ kind: "check", field, value, name });
  }

  #add(step) {
    if (this.cases.length === 0) throw new Error("this comes before the first case");
    this.cases.at(-1).steps.push(step);
  }
}

function numberIn(text) {
  if (!/^\d+$/.test(text)) throw new Error(`not a number: ${text}`);
  return Number(text);
}

function patternIn(text, flags) {
  if (!/^\/.+\/$/.test(text)) throw new Error(`not a /pattern/: ${text}`);
  return new RegExp(text.slice(1, -1), flags);
}

function wordsOf(command) {
  return Array.from(
    command.matchAll(/'([^']*)'|("(?:[^"\\]|\\.)*")|\S+/g),
    ([word, literal, json]) => literal ?? (json ? JSON.parse(json) : word),
  );
}

function unescaped(text) {
  const letters = { r: "\r", t: "\t", "\\": "\\" };
  return text.replace(
    /\\(?:x(\w\w)|([rt\\]))/g,
    (_, hex, letter) => letters[letter] ?? String.fromCharCode(parseInt(hex, 16)),
  );
}
