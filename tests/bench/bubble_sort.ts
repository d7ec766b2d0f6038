/**
 * A bubble sort of `count` numbers below `range`, in Wanda and in Forth. Each pass carries the
 * greatest number past `end`.
 */
export function bubbleSort(count, range) {
  let state = 1;
  const numbers = Array.from({ length: count }, () => (state = state * 75 % 65537) % range);
  const values = Array.from({ length: range }, (_, i) => i);
  const rules = values.flatMap((a) => [
    ...values.map((b) => `$ up ${a} ${b} -> $ ${Math.min(a, b)} up ${Math.max(a, b)}`),
    `$ up ${a} end -> $ down end ${a}`,
    `${a} $ down -> $ down ${a}`,
  ]);
  const wanda = [...rules, "-1 $ down -> $ -1 up", "$ up end -> $ pop"].map((rule) =>
    `: ${rule} ;`
  );
  const sorted = numbers.toSorted((a, b) => a - b).join(" ");
  return {
    text: `$\n${wanda.join("\n")}\n-1 up ${numbers.join(" ")} end`,
    result: `${sorted} $`,
    twins: {
      fs: `create numbers ${numbers.map((number) => `${number} ,`).join("\n")}
: pass cells numbers + numbers ?do i 2@ 2dup < if swap i 2! else 2drop then cell +loop ;
: sort 0 ${count - 1} do i pass -1 +loop ;
: show ${count} 0 do numbers i cells + @ . loop ;
sort show bye`,
    },
  };
}
