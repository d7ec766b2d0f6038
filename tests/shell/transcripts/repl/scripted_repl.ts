// A REPL that answers the number of an entry in a JSON file with that entry's chunks of bytes, prompt
// and all, and a pause after each.
import { createInterface } from "node:readline";
import { stdin } from "node:process";

const entries = JSON.parse(Deno.readTextFileSync(Deno.args[0]));

const nothing = new Int32Array(new SharedArrayBuffer(4));

function play(chunks) {
  for (const { bytes, isError, pause } of chunks) {
    Deno[isError ? "stderr" : "stdout"].writeSync(Uint8Array.from(bytes));
    if (pause > 0) Atomics.wait(nothing, 0, 0, pause);
  }
}

play(entries[0]);
for await (const line of createInterface({ input: stdin })) play(entries[parseInt(line)]);
