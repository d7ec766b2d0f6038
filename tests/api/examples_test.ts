import { assertEquals } from "@std/assert";
import { langOfFile } from "../../lib/cli/lang.ts";
import { check, run } from "../../mod.ts";
import { ROOT } from "../support/command.ts";

const RESULTS = {
  "beaver.wanda": "4098 $",
  "gcd.wanda": "21 $",
  "binary.wanda": "90 $",
  "collatz.wanda": "1 $",
  "factorial.wanda": "120 $",
  "fibonacci.wanda-draft": "55",
  "fizzbuzz.woden": "1 2 Fizz 4 Buzz Fizz 7 8 Fizz Buzz 11 Fizz 13 14 FizzBuzz []".replaceAll(
    " ",
    "\n",
  ),
  "primes.woden": "[[2 3 5 7 11 13 17 19 23 29 31 37 41 43 47]]",
  "quicksort.woden": "[[4 5 7 8 9 9 15 26 31 35]]",
  "roman.wanda": "1994 $",
};

for (const { name } of Deno.readDirSync(`${ROOT}spec/examples`)) {
  Deno.test(`${name} gives its result, and check finds nothing in it`, () => {
    const text = Deno.readTextFileSync(`${ROOT}spec/examples/${name}`);
    const options = { lang: langOfFile(name) };
    assertEquals([run(text, options).output, check(text, options)], [RESULTS[name], []]);
  });
}
