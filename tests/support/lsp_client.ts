import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { WANDA } from "./command.ts";

/** Just enough of an editor. It shares no code with the server, so as not to share its mistakes. */
export class LspClient {
  stderr = "";
  #received = Buffer.alloc(0);
  #lastId = 0;
  #waiting = new Set();
  #versions = new Map();

  static async start(flags = [], { command = WANDA, ...options } = {}) {
    const client = new LspClient([...command, "lsp", ...flags], options);
    const parameters = { processId: Deno.pid, rootUri: null, capabilities: {} };
    client.capabilities = (await client.request("initialize", parameters)).capabilities;
    client.notify("initialized", {});
    return client;
  }

  constructor([program, ...args], options) {
    this.child = spawn(program, args, options);
    this.child.stdout.on("data", (bytes) => this.#receive(bytes));
    this.child.stderr.on("data", (bytes) => this.stderr += bytes);
    this.status = new Promise((resolve) => this.child.on("close", resolve));
  }

  notify(method, params, id) {
    const body = JSON.stringify({ jsonrpc: "2.0", id, method, params });
    this.child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  async request(method, params) {
    const id = ++this.#lastId;
    this.notify(method, params, id);
    const { result, error } = await this.#next((message) => message.id === id);
    if (error) throw new Error(error.message);
    return result;
  }

  ask(method, file, params) {
    const textDocument = { uri: uriOf(file) };
    return this.request(`textDocument/${method}`, { textDocument, ...params });
  }

  /** Opens the file, or replaces its text or a range of it. */
  write(file, text, { range, languageId = "" } = {}) {
    const version = (this.#versions.get(file) ?? 0) + 1;
    this.#versions.set(file, version);
    const textDocument = { uri: uriOf(file), version };
    if (version > 1) {
      this.notify("textDocument/didChange", { textDocument, contentChanges: [{ range, text }] });
    } else {
      this.notify("textDocument/didOpen", { textDocument: { ...textDocument, languageId, text } });
    }
  }

  /** The next report on the latest version that has at least so many. */
  async diagnostics(file, least = 0) {
    const { params } = await this.#next(({ params }) =>
      params?.uri === uriOf(file) && params.version === this.#versions.get(file) &&
      params.diagnostics.length >= least
    );
    return params.diagnostics;
  }

  close(file) {
    this.#versions.delete(file);
    this.notify("textDocument/didClose", { textDocument: { uri: uriOf(file) } });
  }

  /** Waits for a report on the file whose diagnostics have just these severities, and gives it. */
  async settlesOn(file, ...severities) {
    const { params } = await this.#next(({ params }) =>
      params?.uri === uriOf(file) &&
      params.diagnostics.map(({ severity }) => severity).join() === severities.join()
    );
    return params.diagnostics;
  }

  async stop() {
    await this.request("shutdown");
    this.notify("exit");
    return await this.status;
  }

  /** The deadline only turns a hang into a failure. */
  #next(isWanted) {
    const { promise, resolve, reject } = Promise.withResolvers();
    const deadline = setTimeout(() => reject(new Error(`no answer: ${this.stderr}`)), 60_000);
    const listener = (message) => {
      if (!isWanted(message)) return;
      this.#waiting.delete(listener);
      clearTimeout(deadline);
      resolve(message);
    };
    this.#waiting.add(listener);
    return promise;
  }

  #receive(bytes) {
    this.#received = Buffer.concat([this.#received, bytes]);
    for (let end; (end = this.#received.indexOf("\r\n\r\n")) >= 0;) {
      const length = Number(/^Content-Length: (\d+)$/.exec(this.#received.subarray(0, end))[1]);
      if (this.#received.length < end + 4 + length) return;
      const message = JSON.parse(this.#received.subarray(end + 4, end + 4 + length));
      this.#received = this.#received.subarray(end + 4 + length);
      for (const listener of [...this.#waiting]) listener(message);
    }
  }
}

export const uriOf = (file) => `file:///project/${file}`;

/** The protocol's rule: any of the three line ends, and columns in UTF-16 units. */
export function offsetOf(text, { line, character }) {
  return text.split(/(?<=\n|\r(?!\n))/).slice(0, line).join("").length + character;
}

export const textIn = (text, { start, end }) =>
  text.slice(offsetOf(text, start), offsetOf(text, end));

export const edited = (text, { range, newText }) =>
  text.slice(0, offsetOf(text, range.start)) + newText + text.slice(offsetOf(text, range.end));
