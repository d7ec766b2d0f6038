// Generates documents together with the tests that they hold.
import fc from "fast-check";
import { joined, oneWordOf } from "../support/property.ts";

const text = joined(oneWordOf("a b1 $ é * # > ``` 1. <p>"), 3, 1).map((words) => `x ${words}`);
const lines = fc.array(text, { minLength: 1, maxLength: 3 });

/** What stands before the first line of a container's content, and before the others. */
const CONTAINERS = [["> ", "> "], ["- ", "  "], ["10. ", "    "], ["*   ", "    "]];

const block = fc.record({
  body: lines,
  input: fc.option(lines),
  expected: lines,
  kind: fc.constantFrom("output", "error"),
  arrow: fc.nat(3),
  fence: fc.constantFrom("", "", "```", "~~~~"),
  containers: fc.array(fc.constantFrom(...CONTAINERS), { maxLength: 3 }),
  lead: fc.constantFrom(["Prose."], ["Prose", "goes on.", ""], ["# Title"], ["Prose.", "", ""], [
    "[a]: b",
    "",
    "Prose.",
    "",
  ]),
});

function blockLines({ body, input, expected, kind, arrow, fence }) {
  const mark = kind === "output" ? "=" : "?";
  const [forBody, forInput, forExpected] = arrow === 0
    ? ["| ", "+ ", `${mark} `]
    : ["", `<${"=".repeat(arrow)} `, `${mark.repeat(arrow)}> `];
  const rows = [
    ...body.map((line) => forBody + line),
    ...(input ?? []).map((line) => forInput + line),
    ...expected.map((line) => forExpected + line),
  ];
  return fence ? [fence, ...rows, fence] : rows.map((row) => `    ${row}`);
}

export const documents = fc
  .tuple(
    fc.array(block, { minLength: 1, maxLength: 5 }),
    fc.constantFrom("\n", "\r\n", "\r"),
    fc.boolean(),
  )
  .map(([blocks, lineEnd, endsWithNewline]) => {
    const all = ['    -> Tests for functionality "F"'];
    const tests = blocks.map((each) => {
      const { body, input, kind, expected, lead, containers, fence } = each;
      all.push("", "<!-- -->", "");
      const line = all.length + lead.length + (fence ? 2 : 1);
      all.push(...containers.reduce(
        (inner, [first, rest]) => inner.map((row, i) => ((i === 0 ? first : rest) + row).trimEnd()),
        [...lead, ...blockLines(each)],
      ));
      const [file, functionality] = ["<spec>", "F"];
      return {
        file,
        line,
        functionality,
        body: body.join("\n"),
        input: input?.join("\n") ?? null,
        kind,
        expected: expected.join("\n"),
      };
    });
    return { text: all.join(lineEnd) + (endsWithNewline ? lineEnd : ""), tests };
  });
