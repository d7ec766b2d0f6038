import type { Lang } from "../../mod.ts";

/** The files of spec/examples, in the order that the page offers them, and what each does. */
export const EXAMPLES: Readonly<Record<string, string>> = {
  "factorial.wanda": "Works out 5! by recursion. The rule with 0 on its left ends it.",
  "beaver.wanda":
    "Runs the five-state busy beaver, a Turing machine, and counts the ones that it leaves.",
  "binary.wanda": "Reads the binary digits left of the $ as a number.",
  "collatz.wanda": "Follows the Collatz sequence from 7 down to 1, as a tag system on a queue.",
  "gcd.wanda": "Finds a greatest common divisor, with no swap or over.",
  "roman.wanda": "Adds up a Roman numeral, with rules that look ahead.",
  "fibonacci.wanda-draft": "Finds a Fibonacci number in the draft dialect, which has no $.",
  "fizzbuzz.woden": "Plays FizzBuzz up to 15, with overloads in place of if.",
  "primes.woden": "Lists the primes below 50 by the sieve of Eratosthenes.",
  "quicksort.woden": "Sorts an array with filter and join.",
};

export const INTRODUCTIONS: Readonly<Record<Lang, string>> = {
  "wanda": "Wanda reads like Forth, but a program is only a string of symbols. " +
    "Rules rewrite it around the `$` until none matches, and what is left is the result.",
  "wanda-draft": "This is Wanda's early draft, in which a program is a string of symbols with no " +
    "`$`. Rules rewrite it wherever they match, and what is left is the result.",
  "woden": "Woden is a functional stack language, in which a name can have many definitions. " +
    "A call takes the one that best fits the stack, and the last stack is the result.",
};
