// Checks the GitHub workflow with actionlint, which npm has as WebAssembly.
// deno-lint-ignore no-import-prefix
import { createLinter } from "npm:actionlint@2.0.6";

const path = ".github/workflows/test.yml";
const findings = (await createLinter())(Deno.readTextFileSync(path), path);
for (const { line, message } of findings) console.error(`${path}:${line}: ${message}`);
Deno.exit(findings.length > 0 ? 1 : 0);
