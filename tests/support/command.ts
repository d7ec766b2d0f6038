import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** Set WANDA_BIN to the path of an executable to test that in place of cli.ts. */
export const BINARY = Deno.env.get("WANDA_BIN") && Deno.realPathSync(Deno.env.get("WANDA_BIN"));

export const denoRun = (...flags) => [Deno.execPath(), "run", "--quiet", ...flags, `${ROOT}cli.ts`];
export const WANDA = BINARY ? [BINARY] : denoRun("-RWE", "--allow-run");

function spawn(command, args, { env, ...options }) {
  const inherited = Deno.env.toObject();
  for (const name of ["NO_COLOR", "FORCE_COLOR", "TERM", "WANDA_SPEC_COMMAND"]) {
    delete inherited[name];
  }
  const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" };
  const environment = { clearEnv: true, env: { ...inherited, ...env } };
  return new Deno.Command(command, { args, ...environment, ...pipes, ...options }).spawn();
}

let resident;
let lastResult = Promise.resolve();

/** A command line that needs no stdin or environment of its own is run by `resident.ts`. */
function inResident(args, cwd) {
  if (!resident) {
    const [deno, ...flags] = WANDA.with(-1, `${ROOT}tests/support/resident.ts`);
    const child = spawn(deno, flags, { stderr: "inherit" });
    child.unref();
    const output = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
    resident = { child, input: child.stdin.getWriter(), output };
  }
  return lastResult = lastResult.then(async () => {
    resident.child.ref();
    await resident.input.write(new TextEncoder().encode(`${JSON.stringify({ args, cwd })}\n`));
    const chunks = [];
    while (!chunks.at(-1)?.endsWith("\n")) {
      const { value, done } = await resident.output.read();
      if (done) throw new Error("the resident process has ended");
      chunks.push(value);
    }
    resident.child.unref();
    return JSON.parse(chunks.join(""));
  });
}

/** A started command, whose output can be waited for while it runs. */
export class Process {
  stdout = "";
  stderr = "";

  constructor([command, ...args], { cwd, env } = {}) {
    this.child = spawn(command, args, { cwd, env });
    this.input = this.child.stdin.getWriter();
    this.drained = Promise.all(["stdout", "stderr"].map(async (name) => {
      for await (const text of this.child[name].pipeThrough(new TextDecoderStream())) {
        this[name] += text;
      }
    }));
  }

  type(text) {
    return this.input.write(typeof text === "string" ? new TextEncoder().encode(text) : text);
  }

  /** Waits for text to appear, after whatever was last waited for on that stream. */
  async sees(text, stream = "stdout") {
    const from = this[`${stream}Seen`] ?? 0;
    await eventually(
      () => this[stream].includes(text, from),
      () => `${text} in ${this.stdout}${this.stderr}`,
    );
    this[`${stream}Seen`] = this[stream].indexOf(text, from) + text.length;
  }

  async ended() {
    await this.input.close().catch(() => {});
    const { code, signal } = await this.child.status;
    await this.drained;
    return { code, ...signal ? { signal } : {}, stdout: this.stdout, stderr: this.stderr };
  }
}

/** Waits for a condition. The deadline only turns a hang into a failure. */
export async function eventually(condition, describe = () => String(condition)) {
  for (const deadline = Date.now() + 60_000; !condition();) {
    if (Date.now() > deadline) throw new Error(`never saw ${describe()}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

export function isAlive(text) {
  const pid = Number(text);
  const { stdout } = new Deno.Command("sh", {
    args: ["-c", `ps -o stat= -p ${pid} || cat /proc/${pid}/stat`],
  }).outputSync();
  return /(\) |^ *)[RSDTIU]/.test(new TextDecoder().decode(stdout));
}

export async function exec(command, { stdin, ...options } = {}) {
  const process = new Process(command, options);
  if (stdin) await process.type(stdin).catch(() => {});
  return process.ended();
}

/** A test in a new folder that holds the files. Its body gets helpers that work there. */
export function inFolder(name, files, body, { ignore } = {}) {
  Deno.test(name, { ignore }, async () => {
    const cwd = Deno.realPathSync(Deno.makeTempDirSync());
    const path = (file) => `${cwd}/${file}`;
    const write = (file, content) => {
      Deno.mkdirSync(path(file).replace(/[^/]*$/, ""), { recursive: true });
      Deno.writeFileSync(
        path(file),
        typeof content === "string" ? new TextEncoder().encode(content) : content,
        { mode: content.slice(0, 2) === "#!" ? 0o755 : 0o644 },
      );
    };
    for (const [file, content] of Object.entries(files)) write(file, content);
    try {
      await body({
        cwd,
        path,
        write,
        read: (file) => Deno.readTextFileSync(path(file)),
        list: (folder = ".") =>
          Array.from(Deno.readDirSync(path(folder)), ({ name }) => name).sort(),
        wanda: (args, options = {}) =>
          BINARY || Object.values(options).some((value) => value !== undefined)
            ? exec([...WANDA, ...args], { cwd, ...options })
            : inResident(args, cwd),
        start: (args, options) => new Process([...WANDA, ...args], { cwd, ...options }),
      });
    } finally {
      Deno.removeSync(cwd, { recursive: true });
    }
  });
}

export const utf16 = (text, littleEndian = true) => {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), littleEndian);
  return new Uint8Array(view.buffer);
};

export const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));

/** An indented document whose tests run on these shell commands. */
export const shellSpec = (commands, ...blocks) =>
  [
    ...[commands].flat().map((command) =>
      `-> Functionality "F" is implemented by shell command "${command}"`
    ),
    '-> Tests for functionality "F"',
    ...blocks,
  ].map((block) => block.replace(/^/gm, "    ")).join("\n\n") + "\n";

export const fenced = (body, language = "wanda") => `\`\`\`${language}\n${body}\n\`\`\`\n`;

/** A pragma that implements "c" by a shell command. */
export const declared = (command, name = "c", more = "") =>
  `<!-- -> Functionality "c" is implemented as "${name}" by shell command "${command}"${more} -->\n\n`;

/** The last line of a pretty report. */
export const totalOf = ({ stdout }) => stdout.trimEnd().split("\n").at(-1);
