import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { BINARY, declared, denoRun, fenced, inFolder } from "../../../support/command.ts";
import { edited, LspClient, offsetOf, textIn, uriOf } from "../../../support/lsp_client.ts";
import { joined, oneWordOf, samples } from "../../../support/property.ts";

function withServer(name, body, { flags, files = {}, ...options } = {}) {
  inFolder(name, files, async (folder) => {
    const client = await LspClient.start(flags, { cwd: folder.cwd, ...options });
    try {
      await body(client, folder);
      assertEquals([await client.stop(), client.stderr], [0, ""]);
    } finally {
      client.child.kill();
    }
  });
}

function problemsIn(client, file, text, least) {
  client.write(file, text);
  return client.diagnostics(file, least);
}

async function fixesFor(client, file, { range }) {
  const actions = await client.ask("codeAction", file, { range, context: { diagnostics: [] } });
  return actions.map(({ edit }) => edit.changes[uriOf(file)][0]);
}

const at = (line, character) => ({ position: { line, character } });

/** The same text as different systems would save it. */
const SAVED = [
  (text) => text,
  (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  (text) => text.replaceAll("\n", "\r"),
];

withServer("a finding marks its word, and its fix leaves a sound program", async (client) => {
  const mistakes = [
    ["a.wanda", "😀 $ 2 dpu *\n", "dpu", "dup"],
    ["a.wanda", "#!/usr/bin/env wanda\n$\n: $ 😀 -> $ 1 ; 😀 drop\n", "drop", "pop"],
    ["a.wanda", "$ 1\n2+\n", "2+", "2 +"],
    ["a.wanda", "$ 1 2 −\n", "−", "-"],
    ["a.wanda", "$ 1 ( one\n2\n", "( one", ""],
    ["a.wanda", "$ : $ fact -> $ 1 - fact ;\n: 0 $ fcat -> $ ; 3 fact", "fcat", "fact"],
    ["a.wanda-draft", "1 2\nswpa", "swpa", "swap"],
    ["a.woden", '"😀" lenght\n', "lenght", "length"],
    ["a.woden", "'😀 [1] len\n", "len", "length"],
    ["a.woden", "1\n-5 +\n", "-5", "(5 neg)"],
    ["a.woden", "1 // one\n2", "// one", "## one"],
    ["a.woden", "[1,\n 2,3]", "[1,\n 2,3]", "[1\n 2 3]"],
  ];
  for (const [file, source, wrong, right] of mistakes) {
    for (const save of SAVED) {
      const text = save(source);
      const [diagnostic, ...others] = await problemsIn(client, file, text);
      assertEquals([textIn(text, diagnostic.range).replace(/\r\n?/, "\n"), others], [wrong, []]);
      const [fix] = await fixesFor(client, file, diagnostic);
      assertEquals(edited(text, fix), save(source.replace(wrong, right)));
      client.write(file, fix.newText, { range: fix.range });
      assertEquals(await client.diagnostics(file), [], text);
    }
  }
});

withServer("flags give the extensions and the answers", async (client) => {
  const text = "$ : $ even? -> $ even ; 2 learn n n even?";
  assertEquals(await problemsIn(client, "a.wanda", text), []);
  assertEquals(await problemsIn(client, "a.md", fenced("$ 2 learn n n\n===> 2 $")), []);
}, { flags: ["--stdio", "--ext", "learn", "--allow", "even"] });

withServer("a file goes by its name, or else by what the editor calls it", async (client) => {
  client.write("script", "3 ioat", { languageId: "woden" });
  assertStringIncludes((await client.diagnostics("script"))[0].message, "`iota`");
  client.write("a.md", fenced("$ 1\n===> 1 $"), { languageId: "wanda" });
  assertEquals(await client.diagnostics("a.md"), []);
  assertEquals(await problemsIn(client, "notes.txt", "$ dpu"), []);
  assertEquals(await client.ask("hover", "notes.txt", at(0, 3)), null);
  assertEquals(await client.ask("hover", "never-opened.wanda", at(0, 3)), null);
});

withServer("hover, definition, completion and colours", async (client) => {
  for (const save of SAVED) {
    const text = save("😀 $ : $ fact -> $ dup 1 - fact * ;\n: 0 $ fact -> $ 1 ;\n5 fact fa");
    client.write("a.wanda", text);
    const hover = async (place) => (await client.ask("hover", "a.wanda", place)).contents.value;
    assertEquals(await hover(at(2, 3)), ": $ fact -> $ dup 1 - fact * ;\n: 0 $ fact -> $ 1 ;");
    assertEquals(await hover(at(0, 22)), "X $ dup\n  becomes X X $");
    const places = await client.ask("definition", "a.wanda", at(2, 6));
    assertEquals(places.map(({ range }) => [range.start.line, textIn(text, range)]), [
      [0, "fact"],
      [1, "fact"],
    ]);
    const items = await client.ask("completion", "a.wanda", at(2, 9));
    const { textEdit } = items.find(({ label }) => label === "fact");
    assert(edited(text, textEdit).endsWith("5 fact fact"));

    const woden = save('(# a\n😀 #) define f x -> "s" 1 + end');
    client.write("a.woden", woden);
    assertEquals(await colours(client, "a.woden", woden), [
      "comment (# a",
      "comment 😀 #)",
      "keyword define",
      "variable f",
      "variable x",
      "keyword ->",
      'string "s"',
      "number 1",
      "function +",
      "keyword end",
    ]);
  }
});

async function colours(client, file, text) {
  const { data } = await client.ask("semanticTokens/full", file);
  const { tokenTypes } = client.capabilities.semanticTokensProvider.legend;
  const found = [];
  for (let i = 0, line = 0, character = 0; i < data.length; i += 5) {
    character = data[i + 1] + (data[i] === 0 ? character : 0);
    line += data[i];
    const start = offsetOf(text, { line, character });
    found.push(`${tokenTypes[data[i + 3]]} ${text.slice(start, start + data[i + 2])}`);
  }
  return found;
}

withServer("any half-typed text gets its answers, at places in the text", async (client) => {
  const piece = fc.oneof(
    oneWordOf(`$ : -> ; f 1 dup sink define end [ ] ( { (# " ' , // # 😀 ===> \`\`\`wanda \`\`\``),
    fc.constantFrom(" ", " ", "\n", "\r\n"),
  );
  for (const text of samples(joined(piece, 30, 0, ""), 300)) {
    for (const file of ["a.wanda", "a.wanda-draft", "a.woden", "a.md"]) {
      for (const { range, message } of await problemsIn(client, file, text)) {
        assert(!message.includes("not checked"), message);
        assert(offsetOf(text, range.end) <= text.length, text);
        await fixesFor(client, file, { range });
      }
      for (const method of ["hover", "definition", "completion"]) {
        await client.ask(method, file, at(0, 2));
      }
      await colours(client, file, text);
    }
  }
});

const MANUAL = `# 😀

${fenced("$ 1 2 +\n===> 4 $\n\n$ 2\n===> 2 $")}
> \`\`\`woden
> 'a putc 10 putc 1
> ===> [2]
> \`\`\`

${fenced("1\n===> [1]\n\nnowhere\n===> []\n===> []", "woden")}`;

withServer("the quick fixes of wrong examples do what --update does", async (client, folder) => {
  for (const save of SAVED) {
    let text = save(MANUAL);
    const problems = await problemsIn(client, "a.md", text, 3);
    assertEquals(problems.map(({ range }) => textIn(text, range).replace(/\r\n?/, "\n")), [
      "===> 4 $",
      "===> [2]",
      "===> []\n===> []",
    ]);
    assertEquals(problems[0].message, "it gives `3 $`");
    assertMatch(problems[2].message, /^it fails with .*unknown name/);
    for (const problem of problems.toReversed()) {
      text = edited(text, (await fixesFor(client, "a.md", problem))[0]);
    }
    folder.write("a.md", save(MANUAL));
    await folder.wanda(["spec", "--update", "a.md"]);
    assertEquals(new TextEncoder().encode(text), Deno.readFileSync(folder.path("a.md")));
    assertEquals(await problemsIn(client, "a.md", text), []);
  }
});

withServer("what --update would decline has no quick fix", async (client) => {
  const declined = [
    [fenced([2, 3, 4].map((n) => `$ 1\n===> ${n} $`).join("\n\n")), 3],
    [fenced("$ 1\n===> 1 $", "wanda xfail"), 1],
    [fenced("$ : $ f -> $ f ; f\n===> $", "wanda timeout=0.05"), 1],
  ];
  for (const [text, count] of declined) {
    for (const problem of await problemsIn(client, "a.md", text, count)) {
      assertEquals(await fixesFor(client, "a.md", problem), [], text);
    }
  }
});

withServer("the reader's warnings show in a spec, and not elsewhere", async (client) => {
  for (const save of SAVED) {
    const text = save(`😀\n\n${fenced("$ 1 2 + ===> 3 $")}`);
    const [{ severity, range }] = await problemsIn(client, "a.md", text);
    assertEquals([severity, textIn(text, range)], [2, "$ 1 2 + ===> 3 $"]);
  }
  const ordinary =
    "# Ruby\n\n    1 + 1\n    => 2\n\n    | a |\n    = b\n\n    -> next\n\n```\n===> Compiling app\n";
  assertEquals(await problemsIn(client, "README.md", ordinary), []);
});

const [ERROR, WARNING, NOTICE] = [1, 2, 3];

withServer("a functionality that one open file declares serves all", async (client) => {
  client.write(
    "manual.md",
    fenced("1\n===> 1\n\n2\n===> 2", "calc") + fenced("3\n===> 3", "calc test") +
      fenced("4\n===>4", "Calc"),
  );
  const [{ message }] = await client.settlesOn("manual.md", NOTICE);
  assertMatch(message, /^no open file declares `calc`/);
  client.write("mine.md", declared("cat").replace('"c"', '"calc"'));
  await client.settlesOn("manual.md", WARNING);
  client.write("mine.md", "Nothing now.");
  await client.settlesOn("manual.md", NOTICE);
  client.write("mine.md", declared("cat").replace('"c"', '"calc"'));
  await client.settlesOn("manual.md", WARNING);
  client.close("mine.md");
  await client.settlesOn("manual.md", NOTICE);
});

withServer(
  "a word that one open file defines is known in the others of its language",
  async (client) => {
    const programs = [
      ["wanda", "$ 3 square", "$ : $ square -> $ dup * ;"],
      ["wanda-draft", "3 square", ": square -> dup * ;"],
      ["woden", "3 square", "define square n -> n n * end"],
    ];
    for (const [lang, user, library] of programs) {
      // The libraries of the languages before it are still open.
      client.write(`a.${lang}`, user);
      await client.settlesOn(`a.${lang}`, ERROR);
      client.write(`lib.${lang}`, library);
      await client.settlesOn(`a.${lang}`);
      const [{ uri, range }] = await client.ask("definition", `a.${lang}`, at(0, 5));
      assertEquals([uri, textIn(library, range)], [uriOf(`lib.${lang}`), "square"]);
      const items = await client.ask("completion", `a.${lang}`, at(0, 5));
      assertEquals(items.filter(({ label }) => label === "square").length, 1);
    }
    client.close("lib.woden");
    await client.settlesOn("a.woden", ERROR);
  },
);

withServer("a file may leave a base case or a variable to another", async (client) => {
  client.write("a.woden", "define down n# -> n 1 - down end");
  await client.settlesOn("a.woden", ERROR);
  client.write("b.woden", "define down n#{0 =} -> 0 end");
  await client.settlesOn("a.woden");
  client.write("a.wanda", "$ width");
  await client.settlesOn("a.wanda", ERROR);
  client.write("b.wanda", "$ 6 learn width");
  await client.settlesOn("a.wanda");
}, { flags: ["--ext", "learn"] });

withServer("a Wanda file with no `$` is checked as though it followed one", async (client) => {
  const text = ": $ f -> $ 1 sink ;\n3 f dpu";
  client.write("b.wanda", text);
  const [, typo] = await client.settlesOn("b.wanda", NOTICE, ERROR);
  assertEquals(
    edited(text, (await fixesFor(client, "b.wanda", typo))[0]),
    text.replace("dpu", "dup"),
  );
});

withServer("no command of a document is run", async (client, { cwd }) => {
  const touch = `touch ${cwd}/ran`;
  const text = [
    `<!-- -> Functionality "Run Wanda program" is implemented by shell command "${touch}" -->`,
    `<!-- -> Functionality "sh" is implemented by shell command "sh" but only if shell command "${touch}" succeeds -->`,
    `<!-- -> Functionality "py" is implemented by REPL "${touch}" with prompt /[>]+ / -->`,
    `<!-- -> Transcripts start with shell command "${touch}" -->`,
    fenced(`${touch}\n===> x`, "sh"),
    fenced(">>> 1\n2", "py"),
    fenced(`$ ${touch}\nx`, "console test"),
    fenced("$ 1\n===> 2 $"),
  ].join("\n\n");
  const problems = await problemsIn(client, "a.md", text, 1);
  assertEquals(problems.map(({ range }) => textIn(text, range)), ["===> 2 $"]);
  assertEquals([...Deno.readDirSync(cwd)], []);
});

withServer("an endless example holds nothing up, and an edit cancels it", async (client) => {
  const endless = fenced("$ : $ f -> $ f ; f\n===> $", "wanda timeout=3600");
  assertEquals((await problemsIn(client, "a.md", fenced("$ 1\n===> 2 $") + endless, 1)).length, 1);
  assertEquals((await problemsIn(client, "a.wanda", "$ dpu")).length, 1);
  const [{ message }] = await problemsIn(client, "a.md", fenced("$ 7\n===> 2 $"), 1);
  assertStringIncludes(message, "7 $");
});

withServer("a file past a limit says so, and the server goes on", async (client) => {
  const tooMuch = [
    ["a.wanda", `$ ${"1 ".repeat(600_000)}`, "longer than 1,000,000 characters"],
    ["a.md", fenced("$\n===> $").repeat(60_000), "longer than 1,000,000 characters"],
    ["a.woden", "[".repeat(5000), "nested more than"],
    ["a.md", fenced("$ : $ f -> $ f f f f f f f f ; f\n===> $", "wanda timeout=50"), "symbols"],
  ];
  for (const [file, text, cause] of tooMuch) {
    assertStringIncludes((await problemsIn(client, file, text, 1))[0].message, cause);
    await colours(client, file, text);
  }
  assertEquals(await problemsIn(client, "a.wanda", "$ 1"), []);
});

withServer("it needs no permission but to see the environment", async (client) => {
  // The protocol's library would look for the editor's process after three seconds.
  await new Promise((resolve) => setTimeout(resolve, 3200));
  assertEquals((await problemsIn(client, "a.md", fenced("$ 1\n===> 2 $"), 1)).length, 1);
}, { flags: [`--clientProcessId=${Deno.pid}`], ...BINARY ? {} : { command: denoRun("-E") } });

Deno.test("it ends when the editor has gone", async () => {
  const client = await LspClient.start();
  client.write("a.md", fenced("$ : $ f -> $ f ; f\n===> $", "wanda timeout=3600"));
  await client.diagnostics("a.md");
  client.child.stdin.end();
  assertEquals([await client.status, client.stderr], [1, ""]);
});
