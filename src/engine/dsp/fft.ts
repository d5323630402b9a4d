/** The Fourier transform of real signals, by PFFFT. */
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- the package has no types of its own
/// <reference path="./pffft.d.ts" />
import type { Pffft } from '@echogarden/pffft-wasm/simd';

const REAL_TRANSFORM = 0;
const FORWARD = 0;
const BACKWARD = 1;
const SIZE_UNIT = 32;
const FLOAT_BYTES = 4;

let library: Promise<Pffft> | undefined;
const transforms = new Map<number, RealFft>();

function hasOnlySmallFactors(size: number): boolean {
  const factor = [2, 3, 5].find((prime) => size % prime === 0);
  return factor === undefined ? size === 1 : hasOnlySmallFactors(size / factor);
}

/** The smallest size of transform that holds `length` samples. */
export function fftSizeFor(length: number): number {
  let size = Math.max(1, Math.ceil(length / SIZE_UNIT)) * SIZE_UNIT;
  while (!hasOnlySmallFactors(size)) size += SIZE_UNIT;
  return size;
}

/**
 * A spectrum is `size` floats: the real bins 0 and size/2, then the real and imaginary parts of bins 1, 2, …
 * Neither direction is scaled, so there and back multiplies by `size`.
 * A result is a view that lasts until the next transform or the next `await`.
 */
export class RealFft {
  private readonly setup: number;
  private readonly input: number;
  private readonly output: number;
  private readonly work: number;
  private result: Float32Array = new Float32Array(0);

  private constructor(
    private readonly pffft: Pffft,
    readonly size: number,
  ) {
    this.setup = pffft._pffft_new_setup(size, REAL_TRANSFORM);
    this.input = pffft._pffft_aligned_malloc(size * FLOAT_BYTES);
    this.output = pffft._pffft_aligned_malloc(size * FLOAT_BYTES);
    this.work = pffft._pffft_aligned_malloc(size * FLOAT_BYTES);
  }

  /** `size` is one that `fftSizeFor` gives. */
  static async ofSize(size: number): Promise<RealFft> {
    if (fftSizeFor(size) !== size) throw new RangeError(`There is no transform of size ${size}.`);
    library ??= import('@echogarden/pffft-wasm/simd').then((module) => module.default());
    const pffft = await library;
    const transform = transforms.get(size) ?? new RealFft(pffft, size);
    transforms.set(size, transform);
    return transform;
  }

  /** Fewer than `size` samples are padded with zeros. */
  forward(samples: Float32Array): Float32Array {
    return this.transform(samples, FORWARD);
  }

  inverse(spectrum: Float32Array): Float32Array {
    return this.transform(spectrum, BACKWARD);
  }

  private transform(values: Float32Array, direction: number): Float32Array {
    const heap = this.pffft.HEAPF32;
    const input = this.input / FLOAT_BYTES;
    heap.set(values, input);
    if (values.length < this.size) heap.fill(0, input + values.length, input + this.size);
    this.pffft._pffft_transform_ordered(this.setup, this.input, this.output, this.work, direction);
    // A view is empty once the memory under it has grown.
    if (this.result.length === 0) this.result = new Float32Array(heap.buffer, this.output, this.size);
    return this.result;
  }
}
