import { clipped, printable } from "../../core/wording.ts";
import { plainTest, type SpecTest } from "../model.ts";

/** How `--list` shows tests, by the name of the reporter. */
export const LISTINGS: Record<string, (tests: readonly SpecTest[]) => string> = {
  pretty: (tests) =>
    tests.map(({ file, line, functionality, body }) => {
      const start = clipped(body.replace(/\s+/g, " "), 60);
      return `${printable(`${file}:${line}  ${functionality}  ${start}`)}\n`;
    }).join(""),
  json: (tests) => `${JSON.stringify({ tests: tests.map(plainTest) }, null, 2)}\n`,
};
