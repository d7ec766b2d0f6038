// Drives the built page, from disk and offline, in the Chromium on PATH or the one CHROMIUM names.
// Its name keeps it out of `deno task test`, which needs no browser.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { chromium } from "playwright-core";
import { BUILT_IN_READING } from "../../lib/functionalities.ts";
import { parseDocument } from "../../lib/literate/reading/parse_document.ts";
import { exec, ROOT } from "../support/command.ts";

const folder = Deno.makeTempDirSync();
const url = `file://${folder}/playground.html`;
let browser;

Deno.test.beforeAll(async () => {
  const built = await exec([Deno.execPath(), "task", "playground", `${folder}/playground.html`], {
    cwd: ROOT,
  });
  assertEquals(built.code, 0, built.stderr);
  const executablePath = Deno.env.get("CHROMIUM") ??
    (await exec(["sh", "-c", "command -v chromium"])).stdout.trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
});

Deno.test.afterAll(async () => {
  await browser?.close();
  Deno.removeSync(folder, { recursive: true });
});

// Not `page.fill`, whose selection the editor may reset as it takes the focus.
async function replaceSource(page, source) {
  await page.press("#source", "ControlOrMeta+a");
  await page.keyboard.insertText(source);
}

function onPage(name, body, options = {}) {
  Deno.test(name, { sanitizeOps: false, sanitizeResources: false }, async () => {
    const context = await browser.newContext({ offline: true, ...options });
    const page = await context.newPage();
    const complaints = [];
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => complaints.push(message.text()));
    page.on(
      "request",
      (request) => /^(file|blob|data):/.test(request.url()) || complaints.push(request.url()),
    );
    const shows = (selector, hasText) => page.locator(selector, { hasText }).waitFor();
    const run = async (source, lang = "wanda") => {
      await page.selectOption("#language", lang);
      await replaceSource(page, source);
      await page.keyboard.press("Control+Enter");
    };
    await page.goto(url);
    await body({ page, shows, run });
    assertEquals(complaints, []);
    await context.close();
  });
}

const factorial = (call) => `$\n: $ fact -> $ dup 1 - ${call} * ;\n: 0 $ fact -> $ 1 ;\n4 fact`;

onPage(
  "a typo is explained, fixed and stepped through, by keyboard",
  async ({ page, shows, run }) => {
    await run(factorial("fcat"));
    await shows("#problems", "no rule for fcat; did you mean fact?");
    await page.press("#problems button", "Enter");
    await page.keyboard.type("fact");
    await shows("#status", "edited since");
    await page.keyboard.press("Control+Enter");
    await shows("#output", "24 $");
    await shows("#counter", "step 3 of 25");
    await page.click("#first");
    await shows("#rule", "define");
    await page.focus("#forward");
    for (const key of ["Enter", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"]) {
      await page
        .keyboard.press(key);
    }
    await shows("#counter", "step 4 of");
    assertEquals(await page.locator("mark").allTextContents(), ["$ fact", "$ dup 1 - fact *"]);
    assertStringIncludes(await page.textContent("#rule"), "your rule on line 2");
  },
);

onPage("every example runs to its end", async ({ page, shows }) => {
  for (const { name } of Deno.readDirSync(`${ROOT}spec/examples`)) {
    await page.selectOption("#example", name);
    await shows("#status", "finished");
    assertEquals(await page.textContent("#problems"), "", name);
  }
});

onPage("an endless program can be stepped through and stopped", async ({ page, shows, run }) => {
  await run("$ : $ f -> $ f ; f");
  await shows("#counter", /of [\d,]{11,}\+/);
  await shows("#ending", "no base case");
  await page.fill("#number", "100,000,000");
  await page.press("#number", "Enter");
  await shows("#rewrite[aria-busy=false]", "$ f");
  await shows("#counter", "step 100,000,000 of");
  await page.click("#stop");
  await shows("#status", "stopped");
  await run("define f -> '. putc f end f", "woden");
  await shows("#output", "the rest is not shown");
  await page.keyboard.press("Escape");
  await run("1 2 swap", "wanda-draft");
  await shows("#output", "2 1");
});

onPage("a link carries the program, which is only ever text", async ({ page, shows }) => {
  const source = ") <img/src=x> </script> é&%# $ float <b>x</b>";
  await replaceSource(page, source);
  await page.check("#float");
  await page.click("#share");
  const link = page.url();
  await page.goto("about:blank");
  await page.goto(link);
  assertEquals(await page.textContent("#source"), source);
  await page.click("#run");
  await shows("#output", ") </script> é&%# <img/src=x> $ <b>x</b>");
  await shows("#after", "<img/src=x>");
  assertEquals(await page.locator("main img, main b, main script").count(), 0);
});

onPage("choosing an example does not lose what was written", async ({ page, run }) => {
  await run("$ 123");
  await page.selectOption("#example", "primes.woden");
  await page.goBack();
  await page.waitForFunction(() => document.getElementById("source").textContent === "$ 123");
  assertEquals(await page.inputValue("#language"), "wanda");
});

onPage("nor does undo, which brings the language back too", async ({ page, shows, run }) => {
  await run("$ 123");
  await page.selectOption("#example", "primes.woden");
  await page.press("#source", "Control+z");
  await shows("#source", /^\$ 123$/);
  assertEquals(await page.inputValue("#language"), "wanda");
});

onPage("each example of the manuals is there, and gives its result", async ({ page, shows }) => {
  const tests = ["wanda", "wanda-draft", "woden"].flatMap((lang) => {
    const text = Deno.readTextFileSync(`${ROOT}spec/${lang}.md`);
    return parseDocument(lang, text, BUILT_IN_READING).tests;
  });
  const figures = page.locator("#manual figure");
  assertEquals(await figures.count(), tests.length);
  for (const [index, { body, expectation: { kind, text }, functionality }] of tests.entries()) {
    const figure = figures.nth(index);
    const shown = (await figure.locator("pre").textContent()).replace(/^(===|\?\?\?)> /gm, "");
    assertEquals(shown, `${body.trimEnd()}\n${text}`);
    await figure.locator("button").dispatchEvent("click");
    await shows("#status", /finished|stuck|error/);
    if (kind === "error") assertEquals(await page.textContent("#status"), "error");
    else {
      const result = functionality.startsWith("Trace") ? text.split("\n").at(-1) : text;
      assertEquals((await page.textContent("#output")).trimEnd(), result, body);
    }
  }
  const dangling = await page.$$eval(
    "[data-section]",
    (links) =>
      links.map((link) => link.dataset.section).filter((id) => !document.getElementById(id)),
  );
  assertEquals(dangling, []);
});

onPage("the manual is offered, keeps its place, and loses no program", async ({ page, shows }) => {
  await shows("#welcome", "Wanda reads like Forth");
  await replaceSource(page, "$ 123");
  await page.click("text=Read the manual");
  const fizzbuzz = page.locator("#manual figure", { hasText: "15 fizzbuzz" });
  await fizzbuzz.locator("text=Open with learn").click();
  await shows("#output", "13 14 FizzBuzz");
  assert(await page.isChecked("#learn"));
  await replaceSource(page, "$ 456");
  await page.click("text=Read the manual");
  const { y } = await fizzbuzz.boundingBox();
  assert(y > -400 && y < 720, String(y));
  await page.click("#manual nav >> text=Woden");
  await page.locator("#manual figure:visible button").first().click();
  await shows("#output", "[42 1]");
  for (const source of [/^\$ 456$/, /^\$ 123$/]) {
    await page.click("text=Back to your program");
    await shows("#source", source);
  }
  assertEquals([await page.inputValue("#language"), await page.isChecked("#learn")], [
    "wanda",
    false,
  ]);
  await page.click("text=Back to your program");
  await shows("#source", /^\$ 456$/);
});

onPage(
  "a hint links to its section, and leaves the address alone",
  async ({ page, shows, run }) => {
    for (const [word, heading] of [["swap", "Without swap and over"], ["mod", "Dividing"]]) {
      await run(`$ 7 2 ${word}`);
      await shows("#status", "stuck");
      assert(!(await page.textContent("#problems")).includes("spec/"));
      await page.click(`#problems >> text=${heading}`);
      const { y } = await page.locator("#manual h4", { hasText: heading }).boundingBox();
      assert(y > 0 && y < 100, String(y));
      await page.keyboard.press("Escape");
      await page.waitForURL(new RegExp(`code=.*${word}$`));
    }
  },
);

onPage("another language replaces an example, but not a program", async ({ page, shows }) => {
  await page.selectOption("#language", "woden");
  await shows("#output", "Fizz");
  await shows("#welcome", "Woden is");
  assertEquals(await page.textContent("#problems"), "");
  await replaceSource(page, "1 2 swap");
  await page.selectOption("#language", "wanda-draft");
  await page.click("#run");
  await shows("#output", /^2 1/);
});

onPage("a link of the first format opens", async ({ page, shows }) => {
  await page.goto(`${url}#lang=wanda&ext=float&code=%29+1+2+%24+float`);
  await page.click("#run");
  await shows("#output", ") 2 1 $");
  await page.check("#learn");
  await page.click("#share");
  assertStringIncludes(page.url(), "#lang=wanda&ext=float&ext=learn&code=");
  assert(Deno.statSync(`${folder}/playground.html`).size < 1e6);
});

onPage("the editor colours, checks and completes", async ({ page, shows }) => {
  await replaceSource(page, "$ : $ square -> $ dup * ; 3 frob ");
  await shows(".cm-lintRange-error", "frob");
  await shows("#source .token-builtin", "dup");
  await page.keyboard.type("sq");
  await shows(".cm-tooltip-autocomplete", "square");
  await page.selectOption("#language", "woden");
  await replaceSource(page, '(# a #) "b\\"" 1 ## c');
  await shows("#source .token-string", '"b\\""');
  assertEquals(await page.locator("#source .token-comment").allTextContents(), ["(# a #)", "## c"]);
  await page.click("summary");
  await shows("#builtins", "array[] f() fmap");
});

onPage("a late step can be reached, by its rule or over a word", async ({ page, shows, run }) => {
  await run("$\n: $ f -> $ 1 - f ;\n: 0 $ f -> $ 7 dnoe ;\n100000 f 1");
  await shows("#counter", "step 3 of 300,005");
  await page.locator(".cm-gutterElement", { hasText: /^3$/ }).click();
  await shows("#counter", "step 300,004 of");
  await shows(".fired", "dnoe");
  await page.click("#to-rule");
  await shows("#ending", /does not fire|cursor/);
  await page.click("#play");
  await shows("#ending", "no rule for dnoe");

  await run("define f n#{0 =} -> 0 end\ndefine f n# -> (n 1 - f) 1 + end\n1000 f neg", "woden");
  await shows("#counter", "step 1 of 3,002");
  await shows("#rule", "your rule on line 2 f n#");
  await page.click("#over");
  await shows("#before", "1000 neg");
  await page.click("#back");
  await shows("#before", "999 1 +");
});

onPage("the page fits a phone, and follows a dark theme", async ({ page, shows, run }) => {
  await run(`$ ${"9".repeat(300)} dup ${"x".repeat(200)}`);
  await shows("#problems", "no rule");
  const { width, background } = await page.evaluate(() => ({
    width: document.documentElement.scrollWidth,
    background: getComputedStyle(document.body).backgroundColor,
  }));
  assertEquals(width, 360);
  assert(background.match(/\d+/g).every((channel) => channel < 64), background);
}, { viewport: { width: 360, height: 740 }, colorScheme: "dark" });

onPage(
  "a link says to press Run, and a missing extension is one click away",
  async ({ page, shows }) => {
    await shows("#about", "5!");
    await page.fill("#number", "7");
    await page.goto(`${url}#lang=wanda&code=%24+6+learn+n+n+n+*`);
    await shows("#output", "Press Run");
    assertEquals([await page.inputValue("#number"), await page.textContent("#about")], ["", ""]);
    await page.click("#run");
    await shows("#status", "stuck");
    assertEquals(await page.locator("#problems li").count(), 1);
    await page.click("text=Tick learn");
    await shows("#output", "36 $");
    assert(await page.isChecked("#learn"));
  },
);

onPage("a link opens though a save comes just after it", async ({ page, shows }) => {
  await page.evaluate(() => {
    location.hash = "#lang=wanda&code=%24+linked";
    document.getElementById("share").click();
  });
  await shows("#source", "$ linked");
});

onPage(
  "an answer is finished, and Escape stops a run that Ctrl-Enter began",
  async ({ page, shows, run }) => {
    await run("$ : $ p -> $ yes ; p");
    await shows("#status", "finished");
    await replaceSource(page, "$ : $ spin -> $ spin ; : $ spinner -> $ ; ");
    await page.keyboard.type("spin");
    await shows(".cm-tooltip-autocomplete", "spinner");
    await page.keyboard.press("Control+Enter");
    await shows("#status", "running");
    await page.keyboard.press("Escape");
    await shows("#status", "stopped");
  },
);

onPage(
  "a Woden step marks its call, and shows the calls that it is inside",
  async ({ page, shows, run }) => {
    await run("define second xs ->\n  xs 1 elem end\n[5 6] second", "woden");
    await shows("#counter", "step 1 of 2");
    await page.click("#forward");
    await shows("#calls", "second xs = [5 6]");
    await shows("#rule", "called on line 2");
    assertEquals(await page.locator(".called").allTextContents(), ["elem"]);
  },
);

onPage(
  "on a phone, Step shows a step, and no result of another program",
  async ({ page, shows }) => {
    await shows("#output", "120 $");
    await replaceSource(page, "$ : $ f -> $ 1 ; 7 f");
    await page.click("#step");
    await shows("#counter", "step 2 of");
    const { y, height } = await page.locator("#after").boundingBox();
    assert(y + height <= 640, String(y));
    assert(y < (await page.locator("#forward").boundingBox()).y);
    assertEquals(await page.textContent("#output"), "");
  },
  { viewport: { width: 360, height: 640 } },
);

onPage(
  "a hint names no flag, and another language is one click away",
  async ({ page, shows, run }) => {
    for (
      const [source, button, output] of [["3 iota", "Woden", "[[0 1 2]]"], [
        "1 2 swap",
        "Wanda draft",
        "2 1",
      ]]
    ) {
      await run(source);
      await shows("#status", "finished");
      assert(!(await page.textContent("#problems")).includes("--"));
      await page.click(`text=Run as ${button}`);
      await shows("#output", output);
    }
  },
);

onPage(
  "on a phone, Run and a manual's Open bring the result into view",
  async ({ page, shows }) => {
    const isInView = (selector) =>
      page.locator(selector).evaluate((element) => {
        const { top, bottom } = element.getBoundingClientRect();
        return top >= 0 && bottom <= innerHeight + 1;
      });
    await shows("#status", "finished");
    assertEquals(await page.evaluate(() => scrollY), 0);
    await replaceSource(page, factorial("fcat"));
    await page.click("#run");
    await shows("#status", "stuck");
    assert(await isInView("#output") && await isInView("#problems"));

    await page.click("#open-manual");
    await page.locator("#manual [data-example]:visible").last().click();
    await shows("#status", /finished|stuck/);
    assert(await isInView("#output"));
  },
  { viewport: { width: 360, height: 640 } },
);
