import type { Random } from '../random';

/** Gamma with a rate of 1, by the method of Marsaglia and Tsang. */
export function sampleGamma(shape: number, random: Random): number {
  if (shape < 1) return sampleGamma(shape + 1, random) * (1 - random.next()) ** (1 / shape);
  const offset = shape - 1 / 3;
  for (;;) {
    const normal = random.normal();
    const cube = (1 + normal / Math.sqrt(9 * offset)) ** 3;
    if (cube <= 0) continue;
    const bound = normal ** 2 / 2 + offset * (1 - cube + Math.log(cube));
    if (Math.log(random.next()) < bound) return offset * cube;
  }
}

export function sampleBeta(a: number, b: number, random: Random): number {
  const first = sampleGamma(a, random);
  return first / (first + sampleGamma(b, random));
}
