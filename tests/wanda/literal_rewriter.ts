// The oracle: both dialects as their definitions put them. The string is an array of spellings, and
// every step searches it from the left. Nothing here is shared with the machines.

const isInteger = (symbol) => symbol !== undefined && /^[+-]?[0-9]+$/.test(symbol);
const OPERATIONS = new Map([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
]);

function definitionAt(string, colon) {
  const semicolon = string.indexOf(";", colon);
  const end = semicolon < 0 ? string.length : semicolon + 1;
  const inside = string.slice(colon + 1, semicolon < 0 ? undefined : semicolon);
  const arrow = inside.includes("->") ? inside.indexOf("->") : inside.length;
  const replacement = inside.slice(arrow).filter((symbol) => symbol !== "->");
  return { end, rule: { pattern: inside.slice(0, arrow), replacement } };
}

function userMatch(string, at, rules) {
  const rule = rules.find(({ pattern }) => pattern.every((symbol, i) => string[at + i] === symbol));
  return rule && { length: rule.pattern.length, replacement: rule.replacement };
}

function mainMatch(string, at, rules) {
  const [a, b, c, d] = string.slice(at, at + 4);
  if (a === "$" && b === ":") {
    const { end, rule } = definitionAt(string, at + 1);
    const markers = (side) => side.filter((symbol) => symbol === "$").length;
    const isKept = markers(rule.pattern) === 1 && markers(rule.replacement) === 1 &&
      rule.replacement[0] === "$";
    return { length: end - at, replacement: ["$"], rules: isKept ? [rule, ...rules] : rules };
  }
  if (c === "$" && OPERATIONS.has(d) && isInteger(a) && isInteger(b)) {
    return { length: 4, replacement: [String(OPERATIONS.get(d)(BigInt(a), BigInt(b))), "$"] };
  }
  if (b === "$") {
    if (c === "sgn" && isInteger(a)) {
      return { length: 3, replacement: [BigInt(a) > 0 ? "1" : BigInt(a) < 0 ? "-1" : "0", "$"] };
    }
    if (c === "pop") return { length: 3, replacement: ["$"] };
    if (c === "dup") return { length: 3, replacement: [a, a, "$"] };
    if (d === "sink") return { length: 4, replacement: a === ")" ? [a, b, c] : [b, c, d, a] };
  }
  if (a === "$" && isInteger(b)) return { length: 2, replacement: [b, "$"] };
  return userMatch(string, at, rules);
}

/** `float` comes after every other match at its `$`, though its own match starts further left. */
function floatMatch(string, marker) {
  if (string[marker] !== "$" || string[marker + 1] !== "float") return undefined;
  const at = string.slice(0, marker).findLastIndex((symbol) => symbol === ")" || symbol === "$");
  if (string[at] !== ")" || at === marker - 1) return undefined;
  const [floated, ...others] = string.slice(at + 1, marker);
  return { at, length: marker + 2 - at, replacement: [")", ...others, floated, "$"] };
}

/** So do `learn` and its kin. */
function learnMatch(string, marker, rules) {
  const count = ["forget", "learn", "learn-for"].indexOf(string[marker + 1]);
  if (string[marker] !== "$" || count < 0 || count > marker) return undefined;
  const [name, operands] = [string[marker + 2], string.slice(marker - count, marker)];
  if ([name, ...operands].some((symbol) => symbol === undefined || symbol === "$")) {
    return undefined;
  }
  const learned = {
    pattern: [...operands.slice(0, -1), "$", name],
    replacement: ["$", operands.at(-1)],
  };
  const kept = rules.filter(({ pattern }) => pattern.slice(-2).join(" ") !== `$ ${name}`);
  return {
    at: marker - count,
    length: count + 3,
    replacement: ["$"],
    rules: count > 0 ? [learned, ...rules] : kept,
  };
}

function draftMatch(string, at, rules) {
  const [a, b, c] = string.slice(at, at + 3);
  if (a === ":") {
    const { end, rule } = definitionAt(string, at);
    return { length: end - at, replacement: [], rules: [...rules, rule] };
  }
  if (OPERATIONS.has(c) && isInteger(a) && isInteger(b)) {
    const result = BigInt.asIntN(64, OPERATIONS.get(c)(BigInt(a), BigInt(b)));
    return { length: 3, replacement: [String(result)] };
  }
  if (b === "dup") return { length: 2, replacement: [a, a] };
  if (c === "swap") return { length: 3, replacement: [b, a] };
  return userMatch(string, at, rules);
}

/** Rewrites a program. `onStep` sees the string after each step, where it changed, and the rules. */
export function rewriteLiterally(source, options = {}) {
  const { lang = "wanda", extensions = [], maxSteps = Infinity, maxSize = Infinity, onStep } =
    options;
  const matchAt = lang === "wanda" ? mainMatch : draftMatch;
  const string = source.split(/\s+/).filter(Boolean);
  let rules = [];
  let steps = 0;
  const result = (status) => ({ output: string.join(" "), steps, status });
  if (string.length > maxSize) return result("size-limit");
  for (;; steps++) {
    let match;
    let at = -1;
    while (!match && ++at < string.length) {
      match = matchAt(string, at, rules) ??
        (extensions.includes("float") ? floatMatch(string, at) : undefined) ??
        (extensions.includes("learn") ? learnMatch(string, at, rules) : undefined);
    }
    if (!match) return result("halted");
    if (steps === maxSteps) return result("step-limit");
    if (string.length + match.replacement.length - match.length > maxSize) {
      return result("size-limit");
    }
    const redex = string.splice(match.at ?? at, match.length, ...match.replacement);
    rules = match.rules ?? rules;
    onStep?.(string, match.at ?? at, redex, rules);
  }
}
