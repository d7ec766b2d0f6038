import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import {
  eventually,
  fenced,
  inFolder,
  latin1,
  shellSpec,
  totalOf,
  utf16,
} from "../../support/command.ts";

const UPDATE = ["spec", "--allow-shell", "--update"];

inFolder(
  "--update keeps the encoding, line ends, mode and links",
  {},
  async ({ wanda, write, path, list }) => {
    const document = (result) =>
      `é\r\n\r\n${fenced(`$ 1 2 +\n===> ${result} $`).replaceAll("\n", "\r\n")}`;
    const encodings = [
      (text) => new TextEncoder().encode(`\ufeff${text}`),
      (text) => utf16(`\ufeff${text}`, false),
      latin1,
    ];
    Deno.symlinkSync("real.md", path("link.md"));
    for (const encode of encodings) {
      write("real.md", encode(document(4)));
      Deno.chmodSync(path("real.md"), 0o640);
      assertEquals((await wanda([...UPDATE, "link.md"])).code, 0);
      assertEquals(Deno.readFileSync(path("real.md")), encode(document(3)));
      assertEquals(Deno.statSync(path("real.md")).mode & 0o777, 0o640);
      assertEquals(list(), ["link.md", "real.md"]);
    }
  },
);

for (
  const [reason, document] of Object.entries({
    "implementations disagree": shellSpec(["echo a", "echo b"], "x\n===> a"),
    "timed out": shellSpec("sleep 600") + fenced("x\n===> a", "F timeout=0.1"),
    "may be an illustration": `${shellSpec("cat", "a\n===> a")}\n${fenced("x\n=> y", "js")}`,
    "is not closed": `\`\`\`wanda\n$\n===> $\n\n${fenced("$ 1\n===> 1 $")}`,
    "line 1 is not closed": "```console test\n$ echo a\na\n\nProse.\n",
    "line 8 is not closed": "```console test\n$ echo a\na\n\nProse.\n```\nb\n```\n",
    "could not start the command": fenced("$ ./absent\na", "console test"),
    "is indented": shellSpec("cat", "```calc\na\n===> a", "b\n===> b\n```"),
    "temporary file": shellSpec("echo /tmp/made.$$", "x\n===> a"),
    "without a message": shellSpec("exit 1", "x\n===> a"),
    "the same error": shellSpec(
      "echo no such script; exit 2",
      ...["x", "y", "z"].map((body) => `${body}\n===> a`),
    ),
    "could not start": shellSpec("./absent", "x\n===> a"),
    "cannot be written in windows-1252": latin1(shellSpec("printf '\\342\\206\\222'", "é\n===> a")),
  })
) {
  inFolder(`--update declines: ${reason}`, { "a.md": document }, async ({ wanda, path }) => {
    const before = Deno.readFileSync(path("a.md"));
    const { code, stderr } = await wanda([...UPDATE, "a.md"]);
    assertEquals([code, Deno.readFileSync(path("a.md"))], [1, before]);
    assertStringIncludes(stderr, reason);
  });
}

const MEDDLING = shellSpec("echo edited >> a.md; echo b", "x\n===> a");

inFolder(
  "--update leaves a file alone that changed meanwhile",
  { "a.md": MEDDLING },
  async ({ wanda, read, list }) => {
    const { code, stderr } = await wanda([...UPDATE, "a.md"]);
    assertEquals([code, read("a.md"), list()], [1, `${MEDDLING}edited\n`, ["a.md"]]);
    assertStringIncludes(stderr, "changed while its tests ran");
  },
);

const WRONG = fenced("$ 1\n===> 2 $");

inFolder(
  "--update keeps the owner, and splits no hard link",
  { "a\\b.md": WRONG, "c.md": WRONG },
  async ({ wanda, path, read }) => {
    const uid = Deno.uid() || 1234;
    Deno.chownSync(path("a\\b.md"), uid, null);
    Deno.linkSync(path("c.md"), path("link"));
    assertStringIncludes(
      (await wanda([...UPDATE, "."])).stderr,
      "c.md: not updated: it has other hard links",
    );
    assertEquals([Deno.statSync(path("a\\b.md")).uid, read("a\\b.md"), read("c.md")], [
      uid,
      fenced("$ 1\n===> 1 $"),
      WRONG,
    ]);
  },
);

inFolder("--update takes a possible illustration that is named, or like one that passes", {
  "a.md": `${shellSpec("cat", "a\n===> a")}\n${fenced("x\n=> y", "js")}${
    fenced("x\n=> y\nz\n=> z", "rb")
  }`,
}, async ({ wanda }) => {
  assertStringIncludes((await wanda([...UPDATE, "a.md"])).stderr, "updated 1 expectation");
  assertEquals((await wanda([...UPDATE, "a.md:9"])).code, 0);
  assertEquals((await wanda(["spec", "--allow-shell", "a.md"])).code, 0);
});

inFolder("--update escapes bytes, keeps both kinds, and tells of a new error", {
  "a.md": shellSpec("sh", "printf 'a\\r\\377'; echo b >&2\n=> x\n?> y", "echo c; exit 1\n=> c"),
}, async ({ wanda, read }) => {
  assertStringIncludes((await wanda([...UPDATE, "a.md"])).stderr, "1 output became an error");
  assertEquals(read("a.md").match(/[=?]> .*/g), ["=> a\\r\\xff (esc)", "?> b", "?> c"]);
});

const RIGHT_FOR_THE_SECOND = shellSpec(["echo b", "cat"], "a\n===> a");

inFolder("--update takes no answer from a test that --fail-fast cut short", {
  "a.md": RIGHT_FOR_THE_SECOND,
}, async ({ wanda, read }) => {
  const { code } = await wanda([...UPDATE, "--fail-fast", "a.md"]);
  assertEquals([code, read("a.md")], [1, RIGHT_FOR_THE_SECOND]);
});

inFolder("a crash is no warning under --falderal, and is not recorded in a transcript", {
  "a.md":
    '    -> Functionality "c" is implemented by shell command "echo bad >&2; kill -ILL $$"\n\n' +
    '    -> Tests for functionality "c"\n\n    | x\n    ? bad\n',
  "b.md": fenced("$ sh -c 'kill -BUS $$'", "console test"),
}, async ({ wanda }) => {
  assertEquals(
    totalOf(await wanda(["spec", "--allow-shell", "a.md"])),
    "1 passed, 0 failed, 1 warning",
  );
  assertEquals(
    totalOf(await wanda(["spec", "--allow-shell", "--falderal", "a.md"])),
    "1 passed, 0 failed",
  );
  assertMatch(
    (await wanda(["spec", "--allow-shell", "--update", "b.md"])).stderr,
    /not updated: .*a bus error/,
  );
});

const INTERRUPTED = fenced("$ 1\n===> 2 $") +
  fenced('$ touch "$TESTDIR/waiting"; sleep 600', "console test");

inFolder("--update writes nothing after an interrupt", {
  "a.md": INTERRUPTED,
}, async ({ start, list, read }) => {
  const process = start([...UPDATE, "a.md"]);
  await eventually(() => list().includes("waiting"));
  process.child.kill("SIGINT");
  assertEquals([(await process.ended()).code, read("a.md")], [130, INTERRUPTED]);
});
