// The part of `@std/assert` that the project uses, over `node:assert`.
import { AssertionError, deepStrictEqual } from "node:assert";

type ErrorClass<Thrown> = abstract new (...args: never[]) => Thrown;

export function assert(
  expression: unknown,
  message = "Expected a truthy value",
): asserts expression {
  if (!expression) throw new AssertionError({ message });
}

export function assertEquals<Value>(actual: Value, expected: Value, message?: string): void {
  try {
    deepStrictEqual(actual, expected);
  } catch (error) {
    if (message && error instanceof Error) error.message = `${message}\n${error.message}`;
    throw error;
  }
}

export function assertStringIncludes(actual: string, expected: string, message = ""): void {
  assert(actual.includes(expected), `Expected "${actual}" to contain "${expected}". ${message}`);
}

export function assertMatch(actual: string, expected: RegExp, message = ""): void {
  assert(expected.test(actual), `Expected "${actual}" to match ${expected}. ${message}`);
}

export function assertThrows<Thrown extends Error>(
  action: () => unknown,
  Class: ErrorClass<Thrown>,
  messageIncludes = "",
): Thrown {
  try {
    action();
  } catch (error) {
    return checked(error, Class, messageIncludes);
  }
  throw new AssertionError({ message: "Expected function to throw" });
}

export function assertRejects<Thrown extends Error>(
  action: () => PromiseLike<unknown>,
  Class: ErrorClass<Thrown>,
  messageIncludes = "",
): Promise<Thrown> {
  return Promise.resolve(action()).then(
    () => Promise.reject(new AssertionError({ message: "Expected function to reject" })),
    (error) => checked(error, Class, messageIncludes),
  );
}

function checked<Thrown extends Error>(
  error: unknown,
  Class: ErrorClass<Thrown>,
  part: string,
): Thrown {
  assert(error instanceof Class, `Expected a ${Class.name}, but got ${error}`);
  assertStringIncludes(error.message, part);
  return error;
}
