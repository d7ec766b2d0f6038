// Turns the manuals in spec/ into HTML when the page is built. The spec reader finds their examples.
import { Marked, type Token, type Tokens } from "marked";
import { endOf, lexemes } from "../editing/lexemes.ts";
import { BUILT_IN_READING, builtinFunctionalities } from "../functionalities.ts";
import { type Lang, LANGS, LANGUAGES } from "../languages.ts";
import { programOf, type Test } from "../literate/model/test.ts";
import { parseDocument } from "../literate/reading/parse_document.ts";
import type { Example, Program } from "./protocol.ts";
import { sectionId } from "./sections.ts";

/** Each example of the manuals is added to `examples`, and its button holds its index there. */
export function renderManuals(read: (file: string) => string, examples: Example[]): string {
  return LANGS.map((lang) => {
    const html = renderManual(lang, read(`${lang}.md`), examples);
    return `<article id="${sectionId(lang)}">${html}</article>`;
  }).join("\n");
}

function renderManual(lang: Lang, markdown: string, examples: Example[]): string {
  const { tests } = parseDocument(`${lang}.md`, markdown, BUILT_IN_READING);
  const marked = new Marked({
    renderer: {
      heading({ depth, text, tokens }: Tokens.Heading): string {
        const tag = `h${depth + 1}`;
        return `<${tag} id="${sectionId(lang, text)}">${this.parser.parseInline(tokens)}</${tag}>`;
      },
      link({ href, tokens }: Tokens.Link): string {
        return link(href, this.parser.parseInline(tokens), lang, examples);
      },
    },
  });
  let nextLine = 1;
  const withExamples = marked.lexer(markdown).map((token): Token => {
    const firstLine = nextLine;
    nextLine += token.raw.split("\n").length - 1;
    const own = tests.filter(({ line }) => firstLine <= line && line < nextLine);
    if (own.length === 0) return token;
    const text = own.map((test) => figure(test, examples)).join("");
    return { type: "html", raw: token.raw, text, block: true };
  });
  return marked.parser(withExamples);
}

/** The page stands alone, so a link to anything that it does not hold becomes plain text. */
function link(href: string, label: string, lang: Lang, examples: Example[]): string {
  const [path, section] = href.split("#");
  const example = examples.findIndex(({ name }) => path === `examples/${name}`);
  if (example >= 0) return `<button class="link" data-example="${example}">${label}</button>`;
  const manual = path === "" ? lang : LANGS.find((each) => path === `${each}.md`);
  if (!manual) return label;
  return `<button class="link" data-section="${sectionId(manual, section)}">${label}</button>`;
}

function figure(test: Test, examples: Example[]): string {
  const { language, settings } = builtinFunctionalities("wanda", {}).get(test.functionality)!;
  const program: Program = {
    source: programOf(test).trimEnd(),
    lang: LANGS.find((lang) => LANGUAGES[lang] === language)!,
    ext: [...settings.extensions ?? []],
  };
  const heading = test.heading.replaceAll("`", "");
  const index = examples.push({ ...program, about: `From “${heading}” in the manual.` }) - 1;
  const { kind, text } = test.expectation;
  const result = escaped(text.replace(/^/gm, kind === "error" ? "???> " : "===> "));
  const label = ["Open", ...program.ext].join(" with ");
  return `<figure><pre>${coloured(program)}\n<samp class="${kind}">${result}</samp></pre>` +
    `<button data-example="${index}">${label}</button></figure>`;
}

function coloured({ source: text, lang }: Program): string {
  let html = "";
  let done = 0;
  for (const lexeme of lexemes({ text, lang, builtins: LANGUAGES[lang].builtins })) {
    if (lexeme.kind === "word" || lexeme.kind === "bracket") continue;
    html += escaped(text.slice(done, lexeme.offset));
    html += `<span class="token-${lexeme.kind}">${escaped(lexeme.text)}</span>`;
    done = endOf(lexeme);
  }
  return html + escaped(text.slice(done));
}

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}
