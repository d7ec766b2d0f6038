import { assertEquals } from "@std/assert";
import { exec, inFolder } from "../../../support/command.ts";
import { CRAM } from "../../../support/shells.ts";

const SPEC = ["spec", "--allow-shell"];

inFolder("flags win over $CRAM, and that over .cramrc; what we lack is named", {
  ".cramrc":
    "[other]\nindent = 9\n[cram]\n# a comment\nIndent: 3\nquiet = true\nyes = no\npreserve-env = off\n",
  "a.t": [2, 3, 4].map((n) => `${" ".repeat(n)}$ echo ${n}\n`).join(""),
}, async ({ wanda }) => {
  const run = (words, ...flags) =>
    wanda([...SPEC, "--cram", "--list", ...flags, "a.t"], { env: { CRAM: words } });
  const runs = [
    await run(""),
    await run("-q --shell-opts '-a b' --indent 4"),
    await run("--indent=4", "--indent=2"),
  ];
  assertEquals(runs.map(({ stdout }) => stdout.at(-2)), ["3", "4", "2"]);
  assertEquals(runs[1].stderr.match(/\S+: there is no \S+/g), [
    ".cramrc: there is no `quiet`",
    "$CRAM: there is no `-q`",
    "$CRAM: there is no `shell-opts`",
  ]);
});

const RC_FILES = [
  ["[cram]\nverbose = true", true],
  ["[DEFAULT]\nverbose = true", false],
  ["[DEFAULT]\nverbose = true\n[cram]", true],
  ["[DEFAULT]\nverbose = true\n[cram]\nverbose = false", false],
  ["[cram]\nverbose = off\n[DEFAULT]\nverbose = on", false],
  ["[cram]\nverbose = yes\n[other]\nverbose = no", true],
];

inFolder(".cramrc is read as cram reads it", {
  "a.t": "  $ true\n",
}, async ({ wanda, write, cwd }) => {
  for (const [settings, isVerbose] of RC_FILES) {
    write(".cramrc", `${settings}\n`);
    const runs = [await wanda([...SPEC, "--cram", "a.t"])];
    if (CRAM) runs.push(await exec([CRAM, "a.t"], { cwd }));
    for (const { stdout } of runs) assertEquals(stdout.includes("a.t"), isVerbose, settings);
  }
});
