import type { Diagnostic, Lang } from "../../mod.ts";
import { EXTENSIONS } from "../core/execution.ts";
import { Channel } from "./channel.ts";
import { byId, element, prose } from "./dom.ts";
import { Editor } from "./editor.ts";
import { INTRODUCTIONS } from "./examples.ts";
import { fromFragment, toFragment } from "./link.ts";
import { ManualPanel } from "./manual_panel.ts";
import type { Embedded, Program } from "./protocol.ts";
import { ResultPanel } from "./result_panel.ts";
import { StepPanel } from "./step_panel.ts";

/** Browsers refuse to change the address too often. */
const SAVE_DELAY_MILLISECONDS = 300;
const NOTICE_MILLISECONDS = 2500;

const { workerSource, examples, builtins }: Embedded = JSON.parse(byId("embedded").textContent!);
const workerUrl = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
const language = byId<HTMLSelectElement>("language");
const example = byId<HTMLSelectElement>("example");
const switchOf = (extension: string): HTMLInputElement => byId(extension);
const checks: ((findings: Diagnostic[]) => void)[] = [];
const checker = new Channel(
  workerUrl,
  (reply) => checks.shift()?.(reply.kind === "findings" ? reply.findings : []),
);
const editor: Editor = new Editor({
  builtins,
  check(program: Program): Promise<Diagnostic[]> {
    checker.send({ kind: "check", program });
    return new Promise((resolve) => checks.push(resolve));
  },
  onChange,
  onRuleClick: (rule) => stepper.runTo(rule),
});
const result = new ResultPanel(workerUrl, editor, run);
const stepper = new StepPanel(workerUrl, editor, () => result.clearIfOutdated());
const manual = new ManualPanel((index) => {
  openExample(examples[index]);
  byId("run").focus();
  result.reveal();
});
/** The visitor's own programs that examples have taken the place of, the latest last. */
const setAside: Program[] = [];
let saving: ReturnType<typeof setTimeout> | undefined;

function load(program: Program, isUndoable?: boolean): void {
  editor.set(program, isUndoable);
  result.clear();
}

/** Makes an entry in the history too, so that Back returns to what was being written. */
function replaceProgram(program: Program): void {
  save();
  history.pushState(null, "", toFragment(program));
  load(program);
}

function isExample({ source }: Program): boolean {
  return examples.some((each) => each.source === source);
}

function isOwn(program: Program): boolean {
  return program.source.trim() !== "" && !isExample(program);
}

function openExample(chosen: Program): void {
  if (isOwn(editor.program)) setAside.push(editor.program);
  replaceProgram(chosen);
  run();
}

/** An example that has been edited meanwhile is the visitor's own too, and waits its turn. */
function backToOwn(): void {
  const own = setAside.pop()!;
  if (isOwn(editor.program)) setAside.unshift(editor.program);
  replaceProgram(own);
}

function chooseLanguage(lang: Lang): void {
  const { program } = editor;
  if (isExample(program)) openExample(examples.find((each) => each.lang === lang)!);
  else editor.set({ lang, ext: program.ext });
}

/** Steps are of the program as it was, so any change ends them. */
function onChange(): void {
  const { source, lang, ext } = editor.program;
  result.outdate();
  stepper.clear();
  language.value = lang;
  for (const name of EXTENSIONS) switchOf(name).checked = ext.includes(name);
  byId("extensions").hidden = lang !== "wanda";
  byId("introduction").replaceChildren(...prose(INTRODUCTIONS[lang]));
  const alike = examples.filter((each) => each.source === source);
  const shown = alike.find((each) => String(each.ext) === String(ext)) ?? alike[0];
  example.value = shown ? shown.name ?? "manual" : "";
  byId("about").textContent = shown?.about ?? "";
  // Undo and Back bring a program back too.
  const returned = setAside.findIndex((each) => each.source === source);
  if (returned >= 0) setAside.splice(returned, 1);
  byId("back-to-own").hidden = setAside.length === 0;
  byId("builtins").replaceChildren(...builtins[lang].flatMap(({ usage, meaning }) => [
    element("dt", "", element("code", "", usage)),
    element("dd", "", meaning),
  ]));
  clearTimeout(saving);
  saving = setTimeout(save, SAVE_DELAY_MILLISECONDS);
}

/** The address always carries the program, so reloading loses nothing. */
function save(): void {
  clearTimeout(saving);
  history.replaceState(null, "", toFragment(editor.program));
}

function run(): void {
  editor.closeCompletion();
  result.run(editor.program);
  stepper.start();
}

function runAndReveal(): void {
  run();
  result.reveal();
}

function stop(): void {
  result.stop();
  stepper.stop();
}

function loadLink(address: string, isUndoable: boolean): boolean {
  const linked = fromFragment(
    new URL(address).hash,
    Array.from(language.options, ({ value }) => value as Lang),
  );
  if (!linked) return false;
  load(linked, isUndoable);
  result.invite();
  return true;
}

async function share(): Promise<void> {
  save();
  const notice = byId("notice");
  try {
    await navigator.clipboard.writeText(location.href);
    notice.textContent = "Link copied";
  } catch {
    notice.textContent = "The link is in the address bar";
  }
  setTimeout(() => notice.textContent = "", NOTICE_MILLISECONDS);
}

example.append(...examples.flatMap(({ name }) => name ? new Option(name, name) : []));
example.addEventListener("change", () => {
  openExample(examples.find(({ name }) => name === example.value)!);
});
language.addEventListener("change", () => chooseLanguage(language.value as Lang));
for (const control of EXTENSIONS.map(switchOf)) {
  control.addEventListener("change", () => {
    const ext = EXTENSIONS.filter((name) => switchOf(name).checked);
    editor.set({ lang: editor.program.lang, ext });
  });
}
byId("open-manual").addEventListener("click", () => manual.open(editor.program.lang));
byId("back-to-own").addEventListener("click", backToOwn);
byId("stop").addEventListener("click", stop);
byId("run").addEventListener("click", runAndReveal);
byId("step").addEventListener("click", () => stepper.step());
byId("share").addEventListener("click", share);
// The event has the link even if a delayed save has since written over the address.
addEventListener("hashchange", ({ newURL }) => loadLink(newURL, true));
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !event.defaultPrevented) stop();
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  runAndReveal();
});

// A program that came in a link waits to be asked, since it may be endless.
if (!loadLink(location.href, false)) {
  load(examples[0], false);
  run();
}
