import * as cell from "../string/cell.ts";
import type { Rules } from "../string/rules.ts";
import type { Tape } from "../string/tape.ts";

// The host folds a module's own constants into its code, but loads an import at every use.
const { BIG, COLON, DUP, indexIn, MARKER, MINUS, PLUS, POP, SGN, SINK, WORD } = cell;
const { FIRST_OPERATOR, LAST_BUILTIN, LAST_OPERATOR } = cell;

/**
 * Makes up to `fuel` steps of the common kind, with the state in local variables, and returns how
 * many. It stops before any step where two kinds of rule could compete, or that involves more than
 * plain integers, or that touches the fence, needs room or should go to compiled code. The machine
 * makes that one. `doors` is 1 at the index of each word that leads to compiled code.
 */
export function fastLoop(
  tape: Tape,
  rules: Rules,
  doors: Uint8Array,
  fence: number,
  fuel: number,
): number {
  const cells = tape.cells;
  let left = tape.left | 0;
  let right = tape.right | 0;
  const lowest = (tape.start + fence + 1) | 0;
  const narrowestGap = Math.max(0, right - left - (tape.maxSize - tape.size)) | 0;
  const builtinsStand = !rules.mayOverrideBuiltins;
  let steps = 0;
  for (; steps < fuel && left >= lowest && cells[right + 2] !== SINK; steps++) {
    const next = cells[right + 1];
    if (next > LAST_BUILTIN) {
      const index = indexIn(WORD, next);
      if (next >= COLON || (index < doors.length && doors[index] !== 0)) break;
      const rule = rules.match(cells, left, right + 1);
      if (rule === undefined || rule.isWatched) break;
      const { replacement } = rule.definition;
      const newLeft = left - rule.before;
      const newRight = right + rule.after + 1 - replacement.length;
      if (newLeft < lowest || newRight - newLeft < narrowestGap) break;
      for (let i = 1; i < replacement.length; i++) cells[newRight + i] = replacement[i];
      left = newLeft;
      right = newRight;
      continue;
    }
    if (!builtinsStand) break;
    if (next < BIG) cells[left++] = next;
    else {
      const top = cells[left - 1];
      if (left === lowest || top >= BIG) break;
      if (next === DUP) cells[left++] = top;
      else if (next === POP) left--;
      else if (next === SGN) cells[left - 1] = top > 0 ? 1 : top < 0 ? -1 : 0;
      else {
        const under = cells[left - 2];
        if (next < FIRST_OPERATOR || next > LAST_OPERATOR) break;
        if (left - 2 < lowest || under >= BIG) break;
        const result = next === PLUS ? under + top : next === MINUS ? under - top : under * top;
        if (Math.abs(result) > Number.MAX_SAFE_INTEGER) break;
        cells[--left - 1] = result;
      }
    }
    right++;
  }
  tape.left = left;
  cells[tape.right = right] = MARKER;
  return steps;
}
