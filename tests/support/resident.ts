// Runs command lines one after another in one process, since starting Deno is most of what a short test
// costs. Each line of stdin is a request, and each line of stdout its result.
import { createInterface } from "node:readline";
import { stdin } from "node:process";
import { main } from "../../lib/cli/main.ts";

const send = Deno.stdout.writeSync.bind(Deno.stdout);
const chunks = { stdout: [], stderr: [] };
for (const name in chunks) {
  Deno[name].writeSync = (bytes) => (chunks[name].push(bytes.slice()), bytes.length);
  Deno[name].write = (bytes) => Promise.resolve(Deno[name].writeSync(bytes));
}
Deno.addSignalListener = () => {};

for await (const line of createInterface({ input: stdin })) {
  const { args, cwd } = JSON.parse(line);
  Deno.chdir(cwd);
  const result = { code: await main(args) };
  Deno.chdir("/");
  for (const name in chunks) result[name] = await new Blob(chunks[name].splice(0)).text();
  let bytes = new TextEncoder().encode(`${JSON.stringify(result)}\n`);
  while (bytes.length > 0) bytes = bytes.subarray(send(bytes));
}
