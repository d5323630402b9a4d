/** Seeded random numbers (a Weyl sequence through the MurmurHash3 finaliser), the same on every machine. */
export class Random {
  private state: number;

  /** Several seeds name one stream, such as a run and a step in it. */
  constructor(...seeds: number[]) {
    this.state = seeds.reduce((state, seed) => scramble(state + scramble(seed)), WEYL_STEP);
  }

  /** Uniform in [0, 1). */
  next(): number {
    this.state = (this.state + WEYL_STEP) | 0;
    return scramble(this.state) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  /** A whole number from 0 to `count` − 1. */
  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  /** Standard normal, by the Box-Muller transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const result = [...items];
    for (let last = result.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      [result[last], result[other]] = [result[other], result[last]];
    }
    return result;
  }
}

const WEYL_STEP = 0x9e3779b9;

function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}
