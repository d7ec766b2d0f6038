// deno task playground [FILE]: builds the playground as one HTML file that needs nothing else.
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { langOfFile } from "../cli/lang.ts";
import { LANGUAGES } from "../languages.ts";
import { EXAMPLES } from "./examples.ts";
import type { Embedded, Example } from "./protocol.ts";
import { renderManuals } from "./render_manuals.ts";

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const read = (relative: string): string => Deno.readTextFileSync(pathOf(relative));

function bundle(entry: string): string {
  const args = [
    "bundle",
    "--quiet",
    "--minify",
    "--platform=browser",
    "--format=iife",
    pathOf(entry),
  ];
  const { success, stdout } = new Deno.Command(Deno.execPath(), { args, stderr: "inherit" })
    .outputSync();
  if (!success) Deno.exit(1);
  return new TextDecoder().decode(stdout);
}

const examples = Object.entries(EXAMPLES).map(([name, about]): Example => ({
  about,
  name,
  source: read(`../../spec/examples/${name}`),
  lang: langOfFile(name),
  ext: [],
}));
const manuals = renderManuals((file) => read(`../../spec/${file}`), examples);

const embedded: Embedded = {
  workerSource: bundle("worker.ts"),
  examples,
  builtins: Object.fromEntries(
    Object.entries(LANGUAGES).map(([lang, { builtins }]) => [lang, builtins]),
  ) as Embedded["builtins"],
};
const script = bundle("page.ts");
const digest = new Uint8Array(
  await crypto.subtle.digest("SHA-256", new TextEncoder().encode(script)),
);
// Only our own script may run, and nothing may be fetched. `unsafe-eval` is for compiled code.
const policy = `default-src 'none'; script-src 'sha256-${digest.toBase64()}' 'unsafe-eval'; ` +
  "worker-src blob:; style-src 'unsafe-inline'; img-src data:";
const json = JSON.stringify(embedded).replaceAll("<", "\\u003c");
const style = read("page.css") + read("manual.css");
const parts: Record<string, string> = {
  head: `<meta http-equiv="Content-Security-Policy" content="${policy}">\n<style>${style}</style>`,
  manuals,
  scripts:
    `<script type="application/json" id="embedded">${json}</script>\n<script>${script}</script>`,
};

const [target = "dist/playground.html"] = Deno.args;
Deno.mkdirSync(dirname(target), { recursive: true });
Deno.writeTextFileSync(
  target,
  read("page.html").replace(/<!-- (\w+) -->/g, (_, name: string) => parts[name]),
);
console.log(`Open ${target} in a browser.`);
