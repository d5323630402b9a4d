/** Summaries of a list of numbers. */

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum;
}

/** 0 for no values. */
export function meanOf(values: ArrayLike<number>): number {
  return values.length === 0 ? 0 : sumOf(values) / values.length;
}

/** The upper of two middle values. */
export function medianOf(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Among the `count` values from `first`, and counted from there. The earliest of equals wins. */
export function indexOfLargest(values: ArrayLike<number>, first = 0, count = values.length): number {
  let best = 0;
  for (let index = 1; index < count; index++) if (values[first + index] > values[first + best]) best = index;
  return best;
}
