import type { Lang } from "../../mod.ts";
import { byId } from "./dom.ts";
import { Editor } from "./editor.ts";
import { fromFragment, toFragment } from "./link.ts";
import type { Embedded, Program } from "./protocol.ts";
import { ResultPanel } from "./result_panel.ts";
import { StepPanel } from "./step_panel.ts";

/** Browsers refuse to change the address too often. */
const SAVE_DELAY_MILLISECONDS = 300;
const NOTICE_MILLISECONDS = 2500;

const { workerSource, examples }: Embedded = JSON.parse(byId("embedded").textContent!);
const workerUrl = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
const language = byId<HTMLSelectElement>("language");
const example = byId<HTMLSelectElement>("example");
const float = byId<HTMLInputElement>("float");
const editor = new Editor(edited);
const result = new ResultPanel(workerUrl, editor);
const stepper = new StepPanel(workerUrl, editor);
let saving: ReturnType<typeof setTimeout> | undefined;

function current(): Program {
  return { source: editor.text, lang: language.value as Lang, float: float.checked };
}

function rewrites(): boolean {
  return language.value !== "woden";
}

function load(program: Program): void {
  editor.text = program.source;
  language.value = program.lang;
  float.checked = program.float;
  result.clear();
  refresh();
}

/** Steps are of the program as it was, so any change ends them. */
function refresh(): void {
  stepper.clear();
  byId("stepper").hidden = byId("step").hidden = !rewrites();
  byId("extensions").hidden = language.value !== "wanda";
  example.value = examples.find(({ source }) => source === editor.text)?.name ?? "";
}

function edited(): void {
  result.outdate();
  refresh();
  clearTimeout(saving);
  saving = setTimeout(save, SAVE_DELAY_MILLISECONDS);
}

/** The address always carries the program, so reloading loses nothing. */
function save(): void {
  clearTimeout(saving);
  history.replaceState(null, "", toFragment(current()));
}

function run(): void {
  result.run(current());
  if (rewrites()) stepper.start(current());
}

function loadLink(): boolean {
  const linked = fromFragment(
    location.hash,
    Array.from(language.options, ({ value }) => value as Lang),
  );
  if (linked) load(linked);
  return linked !== undefined;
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
for (const control of [language, float]) control.addEventListener("change", edited);
byId("run").addEventListener("click", run);
byId("step").addEventListener("click", () => stepper.step(current()));
byId("share").addEventListener("click", share);
addEventListener("hashchange", loadLink);
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") result.stop();
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  run();
});

// A program that came in a link waits to be asked, since it may be endless.
if (!loadLink()) {
  load(examples[0]);
  run();
}
