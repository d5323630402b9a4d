import { Kernel } from '../kernels/kernel';

/** The exports of `kernels/assembly/signal.ts`. */
interface SignalFunctions {
  unpack(samples: number, bytes: number, count: number, stride: number, bits: number): void;
  mixIn(sum: number, samples: number, first: number, count: number, gain: number, totals: number): void;
  multiply(product: number, a: number, b: number, count: number): void;
  moduli(result: number, complex: number, count: number): void;
  resample(
    output: number,
    count: number,
    input: number,
    phase: number,
    up: number,
    down: number,
    filter: number,
    phases: number,
    taps: number,
  ): void;
  filterBands(bands: number, count: number, spectrum: number, runs: number, weights: number): void;
}

export type SignalKernel = Kernel<SignalFunctions>;

export function signalKernel(): SignalKernel {
  return new Kernel<SignalFunctions>('signal');
}

/** The kernels' dot products take eight floats at a time. */
export function roundUpToEight(count: number): number {
  return Math.ceil(count / 8) * 8;
}
