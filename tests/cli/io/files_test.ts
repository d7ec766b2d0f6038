import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { fenced, inFolder, latin1, utf16 } from "../../support/command.ts";

const FORMS = {
  "byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`, false),
  "UTF-16 with no mark": (text) => utf16(text),
  "CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "CR": (text) => text.replaceAll("\n", "\r"),
  "no final newline": (text) => text.trimEnd(),
  "tabs": (text) => text.replaceAll("    ", "\t"),
  "no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  "#! line": (text) => `#!/usr/bin/env wanda\n${text}`,
  "front matter": (text) => `---\ntitle: x\nnotes:\n    | a\n---\n${text}`,
  "tildes": (text) => text.replaceAll("```", "~~~"),
};

const SAMPLES = {
  "p.wanda": ["é $\n    : $ f -> $ 2 * ;\n4 f\n", "é 8 $\n"],
  "p.woden": ['## note\n    "é\n" 1\n', "[[233 10] 1]\n"],
  "p.md": [
    `${
      fenced("é $ 1\n===> é 1 $")
    }\n    -> Tests for functionality "Run Wanda program"\n\n    | $ 2\n    = 2 $\n`,
    "2 passed, 0 failed\n",
  ],
};

inFolder("UTF-16 without a mark, in another script", {
  "p.wanda": utf16("$ привет мир привет мир"),
}, async ({ wanda }) => {
  const { code, stdout } = await wanda(["p.wanda"]);
  assertEquals([code, stdout], [0, "$ привет мир привет мир\n"]);
});

for (const [file, [text, stdout]] of Object.entries(SAMPLES)) {
  inFolder(`${file} gives the same result however it is saved`, {}, async ({ write, wanda }) => {
    const args = file.endsWith(".md") ? ["spec", file] : [file];
    for (const [form, convert] of Object.entries(FORMS)) {
      write(file, convert(text));
      assertEquals(await wanda(args), { code: 0, stdout, stderr: "" }, form);
    }
    write(file, latin1(text));
    const legacy = await wanda(args);
    assertEquals([legacy.code, legacy.stdout], [0, stdout]);
    assertMatch(legacy.stderr, /^wanda: warning: .*line \d.*Windows-1252\n$/);
  });
}

inFolder("any name will do", {
  "007": "$ 7",
  "-dash": "$ 1",
  "mon été/a b.wanda": "$ 2",
  "mon été/NOTES.MD": fenced("$ 1\n===> 1 $"),
}, async ({ wanda }) => {
  assertEquals((await wanda(["007"])).stdout, "7 $\n");
  assertEquals((await wanda(["--stats", "007"])).stdout, "7 $\n");
  assertEquals((await wanda(["--", "-dash"])).stdout, "1 $\n");
  assertEquals((await wanda(["mon été/a b.wanda"])).stdout, "2 $\n");
  assertEquals((await wanda(["spec", "mon été"])).stdout, "1 passed, 0 failed\n");
});

inFolder("what cannot be read gets one line that names the cause", {
  "image.png": latin1("\x89PNG\r\n\x1a\n\0\0\0\rIHDR"),
  "folder/x": "",
  "huge.wanda": new Uint8Array(32 * 2 ** 20 + 1).fill(32),
}, async ({ wanda }) => {
  const causes = {
    "image.png": "binary",
    folder: "is a folder",
    absent: "no such file",
    "huge.wanda": "limit of 32 MB",
  };
  for (const [file, cause] of Object.entries(causes)) {
    for (const command of file === "folder" ? ["run"] : ["run", "spec"]) {
      const { code, stderr } = await wanda([command, file]);
      assertEquals([code, stderr.split("\n").length], [2, 2]);
      assertStringIncludes(stderr, cause);
    }
  }
});
