import { main } from "./lib/cli/main.ts";

const [major, minor] = Deno.version.deno.split(".").map(Number);
if (major < 2 || (major === 2 && minor < 5)) {
  console.error(`wanda: this is Deno ${Deno.version.deno}, and 2.5 or later is needed`);
  Deno.exit(2);
}

Deno.exit(await main(Deno.args));
