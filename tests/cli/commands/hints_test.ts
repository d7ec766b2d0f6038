// The hints are held to account: silent on right programs, and of one mind on wrong ones.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { wantedSteps } from "../../../lib/core/stepping.ts";
import { LANGUAGES } from "../../../lib/languages.ts";
import { EXAMPLES } from "../../../lib/playground/examples.ts";
import { fromFragment, toFragment } from "../../../lib/playground/link.ts";
import { check, diagnose, run } from "../../../mod.ts";
import { SHAPES, WORKLOADS } from "../../bench/workloads.ts";
import { exec, inFolder, ROOT, WANDA } from "../../support/command.ts";
import { joined, oneWordOf, property, samples, template } from "../../support/property.ts";
import { succeeds } from "../../support/shells.ts";

const WODEN = { lang: "woden" };

Deno.test("check is silent on every workload, and the page describes every example", () => {
  for (const { name, text, flags = [], stuckOn } of [...WORKLOADS, ...SHAPES]) {
    const options = { lang: name.replace(/.*\./, ""), ext: flags.slice(1) };
    assertEquals(
      check(text, options).map(({ message }) => message),
      stuckOn ? [`no rule for \`${stuckOn}\``] : [],
      name,
    );
  }
  const files = Array.from(Deno.readDirSync(`${ROOT}spec/examples`), ({ name }) => name);
  assertEquals(Object.keys(EXAMPLES).sort(), files.sort());
});

const ending = joined(oneWordOf("yes no even dpu 1 + pop q"), 2);
const program = template`$ : $ q -> $ ${ending.filter((text) => !text.includes("q"))} ;
  : $ even? -> $ ${ending} ; 1 2 even? ${fc.constantFrom("", "", "", "yes", "3")}`;

property(
  "a word that a run ends on is an answer just if check takes it for one",
  1500,
  [program],
  (text) => {
    const { output, stuck } = diagnose(text);
    const rest = output.split("$")[1].split(" ").filter(Boolean);
    const flagged = check(text).map(({ location }) => location.excerpt[1]);
    const isAnswer = (word) => /^(yes|no|even|dpu)$/.test(word) && !flagged.includes(word);
    assertEquals(stuck, !rest.every(isAnswer));
  },
);

inFolder("explain, the terminal and the page agree on what is stuck", {}, async ({ wanda }) => {
  const hasTerminal = Deno.build.os === "linux" && succeeds(["script", "--version"]);
  for (const text of ["$ : $ p -> $ yes ; p", "$ 1 dpu", ...samples(program, 30)]) {
    // The page shows what `diagnose` says.
    const { stuck } = diagnose(text);
    assertEquals(!/^finished/m.test((await wanda(["explain", "-e", text])).stdout), stuck, text);
    if (!hasTerminal) continue;
    const command = `${WANDA.map((word) => `'${word}'`).join(" ")} -e '${text}'`;
    assertEquals(
      (await exec(["script", "-qec", command, "/dev/null"])).stdout.includes("hint:"),
      stuck,
      text,
    );
  }
});

Deno.test("a suspect answer's finding names --allow, and a missing extension hides no other mistake", () => {
  assertEquals(check("$ : $ even? -> $ even ;")[0].notes, [
    "if it is an answer, check with --allow even",
  ]);
  assertEquals(
    check(") $ 1 learn a a a float 2 learn b b dpu float").map(({ location }) =>
      location.excerpt[1]
    ),
    ["learn", "float", "dpu"],
  );
});

Deno.test("what is advised for a name from another language does its work", () => {
  for (
    const [name, uses, result] of [
      ["if", "1 {2} {3} if 0 {2} {3} if", "[2 3]"],
      ["floor", "0.1 floor 2.5 neg floor 3 floor", "[0 -3 3]"],
      ["ceil", "0.1 ceil 2.5 neg ceil 3 ceil", "[1 -2 3]"],
      ["and", "2 3 and 2 0 and", "[1 0]"],
      ["or", "0 0 or 0 3 or", "[0 1]"],
      ["min", "1 2 min 4 3 min", "[1 3]"],
      ["max", "1 2 max 4 3 max", "[2 4]"],
      ["not", "0 not 5 not", "[1 0]"],
      [">=", "2 2 >= 1 2 >=", "[1 0]"],
      ["<=", "2 2 <= 3 2 <=", "[1 0]"],
      ["!=", "2 2 != 3 2 !=", "[0 1]"],
    ]
  ) {
    const [, verb, advice] = /(write|add) `(.*)`$/.exec(check(uses, WODEN)[0].message);
    const fixed = verb === "add" ? `${advice} ${uses}` : uses.replaceAll(name, advice);
    assertEquals(run(fixed, WODEN).output, result, name);
  }
});

Deno.test("check finds a call that cannot reach the values beside it, and no other", () => {
  const advice = (body) =>
    check(`define f xs -> ${body} end`, WODEN).map(({ message }) =>
      /write `(.*)`/.exec(message)[1]
    );
  assertEquals(advice('(xs elem 0) {[9 "a" length]} (+ 1 (2 3 *))'), [
    "(xs 0 elem)",
    '("a" length)',
    "(1 (2 3 *) +)",
  ]);
  assertEquals(
    advice("(*) [+ -] [1 +] (xs 0 elem) (neg 3 repeat) (xs length 2) ((1 2) + 3) [1 `neg]"),
    [],
  );
});

Deno.test("a Woden step has its call's place, and the calls that it is inside", () => {
  const text = `define big n#{limit >} -> n end define big n# -> 0 end define limit -> 1 1 + end
define scale by xs -> (xs {big by *} fmap) length end
[7] 3 scale`;
  const stepper = LANGUAGES.woden.stepper([{ text }], { listsCalls: true }, 5);
  const lines = Array.from(
    wantedSteps(stepper),
    ({ redex, site, calls, rule }) =>
      `${rule.name.includes("next") ? rule.name : redex.at(-1)} ${site.line}: ${
        calls.map(({ name, values }) => [name, ...values.map((pair) => pair.join("="))].join(" "))
          .join(" < ")
      }`,
  );
  const outer = "fmap rounds=1 < scale by=3 xs=[7]";
  assertEquals([lines[0], lines[2], lines[5], lines[7]], [
    "scale 3: ",
    "fmap, next 2: fmap rounds=0 < scale by=3 xs=[7]",
    `+ 1: limit < a check of big < a function by=3 < ${outer}`,
    `* 2: a function by=3 < ${outer}`,
  ]);
});

inFolder(
  "a Woden error names a check's parameter, or an earlier call with too few values",
  {},
  async ({ wanda }) => {
    const stderrOf = async (text) => (await wanda(["--lang=woden", "-e", text])).stderr;
    assertStringIncludes(
      await stderrOf("define gt x{x 10 >} -> 1 end 4 gt"),
      "a check cannot see parameters",
    );
    assertMatch(
      await stderrOf("[4 1 +] 2 elem neg"),
      /`\+` at <eval>:1:6 was the first call with too few/,
    );
  },
);

inFolder("a Markdown file still runs, with a warning", { "a.md": "$ 1" }, async ({ wanda }) => {
  const { code, stdout, stderr } = await wanda(["a.md"]);
  assertEquals([code, stdout], [0, "1 $\n"]);
  assertMatch(stderr, /warning: .*`wanda spec`/);
});

inFolder(
  "\\save writes rules that were learned of `;` and `->`",
  {},
  async ({ wanda, write, read }) => {
    const stdin = "7 ; -> ; $ learn a learn-for b 5 learn ->\n\\save p.wanda\n";
    await wanda(["repl", "--ext=learn"], { stdin });
    const saved = read("p.wanda");
    for (const [use, result] of [["a", "7 $ ;"], ["->", "7 5 $"]]) {
      write("p.wanda", saved + use);
      assertEquals((await wanda(["--ext=learn", "p.wanda"])).stdout, `${result}\n`);
    }
    assert(saved.includes("learn-for b"));
  },
);

property("a link keeps its program, and has nothing that Markdown would take from it", 500, [
  fc.string({ unit: fc.constantFrom(..."a1 *._-~+!)$\né") }),
], (source) => {
  const program = { source, lang: "wanda", ext: ["learn"] };
  const fragment = toFragment(program);
  assertEquals(fromFragment(fragment, ["wanda"]), program);
  assertMatch(fragment, /^[^*_~!)]*[\w=]$/);
});

Deno.test("a comment is one finding, wherever it stands and whatever it holds", () => {
  for (
    const comment of [
      "# usage: 5 f ;",
      "#add $ them",
      "// adds up",
      "\\ adds up",
      "( a b -- c )",
      "-- adds up",
    ]
  ) {
    for (
      const text of [
        `${comment}\n$ 1 2 +`,
        `$ 1 2 + ${comment}\n3 *`,
        `$ : $ f -> $ 1 ${comment}\n+ ; 2 f`,
      ]
    ) {
      assertEquals(check(text).map(({ location }) => location.excerpt[1]), [comment], text);
    }
  }
  for (const text of ["# a b $ 1", ") $ # sink", "# a\n$ : # a $ f -> $ 1 ; f"]) {
    assertEquals(check(text), [], text);
  }
});

Deno.test("each recipe that a hint points to is in the manual", () => {
  const manual = Deno.readTextFileSync(new URL("../../../spec/wanda.md", import.meta.url))
    .replaceAll("`", "");
  for (const word of "swap over rot / % div mod < > <= >= = if else then".split(" ")) {
    const [{ message }] = check(`$ 7 2 ${word}`);
    const [, section] = manual.split(`### ${/see "(.*)"/.exec(message)[1]}\n`);
    assertStringIncludes(section.split("\n#")[0], /add `(.*)`/.exec(message)?.[1] ?? "", word);
  }
});

Deno.test("the comparisons that hints give, and the manual's division, agree with arithmetic", () => {
  const manual = Deno.readTextFileSync(new URL("../../../spec/wanda.md", import.meta.url));
  const [division] = /: \$ mod -> \$ dup less[^]*?(?=47 5)/.exec(manual);
  const meanings = {
    "<": (a, b) => a < b,
    ">": (a, b) => a > b,
    "<=": (a, b) => a <= b,
    ">=": (a, b) => a >= b,
    "=": (a, b) => a === b,
    "mod": (a, b) => a % b,
    "div": (a, b) => Math.floor(a / b),
  };
  for (const [word, meaning] of Object.entries(meanings)) {
    const rules = /add `(.*)`/.exec(check(`$ 7 2 ${word}`)[0].message)?.[1] ?? division;
    for (let a = 0; a < 14; a++) {
      for (let b = 1; b < 7; b++) {
        const program = `$ ${rules} 99 ${a} ${b} ${word} 1 +`;
        assertEquals(run(program).output, `99 ${Number(meaning(a, b)) + 1} $`, program);
        assertEquals(check(program), [], program);
      }
    }
  }
});

Deno.test("the sort that Woden advises sorts", () => {
  const [, definitions] = /add `(.*)`$/.exec(check("[3 1 2] sort", WODEN)[0].message);
  assertEquals(run(`${definitions} [3 1 2 3 0] sort`, WODEN).output, "[[0 1 2 3 3]]");
});
