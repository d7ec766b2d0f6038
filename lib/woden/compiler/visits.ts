/** The addresses that a path has come to in the calls that are still in progress, which show where it starts to repeat. */
export class Visits {
  readonly #visits: { address: number; depth: number }[] = [];

  /**
   * Notes a visit, and says whether it is a loop's second round or a recursion's third level. A function that
   * has returned is forgotten, so a helper is expanded at each of its calls.
   */
  repeatsAt(address: number, depth: number): boolean {
    const visits = this.#visits;
    while (visits.length > 0 && visits.at(-1)!.depth > depth) visits.pop();
    const earlier = visits.filter((visit) => visit.address === address);
    visits.push({ address, depth });
    return earlier.length > 1 || earlier[0]?.depth === depth;
  }
}
