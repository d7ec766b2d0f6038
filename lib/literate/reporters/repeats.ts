import { bold, red } from "@std/fmt/colors";
import { counted } from "../../core/wording.ts";
import { namesOf, placeOf, type Results } from "./failure.ts";

const WIDEST_LIST = 96;

/** Keeps one fault, such as an interpreter that cannot start, from being told for every test. */
export class Repeats {
  /** By fault: where it was told, and the later answers that have been put off. */
  readonly #told = new Map<string, { place: string; later: Results[] }>();

  /** Where the same fault was told. If nowhere, it counts as told here. */
  earlierLike(answer: Results): string | undefined {
    const fault = faultOf(answer);
    const place = fault && this.#told.get(fault)?.place;
    if (fault && !place) this.#told.set(fault, { place: placeOf(answer[0]), later: [] });
    return place;
  }

  /** For an answer that `earlierLike` knows. */
  putOff(answer: Results): void {
    this.#told.get(faultOf(answer)!)!.later.push(answer);
  }

  /** Lists what was put off. A single repeat may well be chance, and is told in full. */
  conclude(inFull: (answer: Results) => string): string {
    return Array.from(this.#told.values(), ({ place, later }) => {
      if (later.length < 2) return later.map(inFull).join("");
      const places = later.map(([result]) => placeOf(result)).join(" ");
      const lines = places.match(new RegExp(`\\S.{0,${WIDEST_LIST}}(?= |$)|\\S+`, "g"))!;
      const heading = `${counted(later.length, "more test")} (${namesOf(later[0])})`;
      return `${bold(red("FAIL"))} ${heading}, in the same way as ${place}:\n  ${
        lines.join("\n  ")
      }\n\n`;
    }).join("");
  }
}

/** What makes two failures the same. Wrong output never is, since each has its own diff. */
function faultOf(answer: Results): string | undefined {
  const [{ outcome: { kind, text, process }, test }] = answer;
  const isFault = test.transcript && kind !== "broken"
    ? Boolean(process?.status)
    : kind !== "output";
  if (!isFault || text === "") return undefined;
  // Each test's temporary files have a folder of their own.
  const whole = [text, process?.status, process?.stdout].join("\0");
  return `${namesOf(answer)}\0${process?.folder ? whole.replaceAll(process.folder, "") : whole}`;
}
