import type { Diagnostic, Lang } from "../../mod.ts";
import { EXTENSIONS } from "../core/execution.ts";
import { Channel } from "./channel.ts";
import { byId, element } from "./dom.ts";
import { Editor } from "./editor.ts";
import { fromFragment, toFragment } from "./link.ts";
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
let saving: ReturnType<typeof setTimeout> | undefined;

function load(program: Program, isUndoable?: boolean): void {
  editor.set(program, isUndoable);
  result.clear();
}

/** Steps are of the program as it was, so any change ends them. */
function onChange(): void {
  const { source, lang, ext } = editor.program;
  result.outdate();
  stepper.clear();
  language.value = lang;
  for (const name of EXTENSIONS) switchOf(name).checked = ext.includes(name);
  byId("extensions").hidden = lang !== "wanda";
  const shown = examples.find((each) => each.source === source);
  example.value = shown?.name ?? "";
  byId("about").textContent = shown?.about ?? "";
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

example.append(...examples.map(({ name }) => new Option(name, name)));
example.addEventListener("change", () => {
  const chosen = examples.find(({ name }) => name === example.value)!;
  // A new entry in the history, so that Back returns to what was being written.
  save();
  history.pushState(null, "", toFragment(chosen));
  load(chosen);
  run();
});
for (const control of [language, ...EXTENSIONS.map(switchOf)]) {
  control.addEventListener(
    "change",
    () =>
      editor.set({
        lang: language.value as Lang,
        ext: EXTENSIONS.filter((name) => switchOf(name).checked),
      }),
  );
}
byId("stop").addEventListener("click", stop);
byId("run").addEventListener("click", run);
byId("step").addEventListener("click", () => stepper.step());
byId("share").addEventListener("click", share);
// The event has the link even if a delayed save has since written over the address.
addEventListener("hashchange", ({ newURL }) => loadLink(newURL, true));
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !event.defaultPrevented) stop();
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  run();
});

// A program that came in a link waits to be asked, since it may be endless.
if (!loadLink(location.href, false)) {
  load(examples[0], false);
  run();
}
