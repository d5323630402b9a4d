/**
 * Loops over samples and spectra. Arguments of type `usize` are addresses of 32-bit floats.
 * Unless a function says otherwise, it may read and write on to the next multiple of four floats.
 */
import { dotOfEights } from './_signal-lanes';

/** Far above full scale, and low enough that sums of squares stay finite. */
const LOUDEST_SAMPLE: f32 = 65536;

/** Replaces NaN by silence and limits infinities, both of which a float file can hold. */
export function sanitise(samples: usize, count: i32): void {
  const high = f32x4.splat(LOUDEST_SAMPLE);
  const low = f32x4.neg(high);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const value = v128.load(samples + at);
    const number = v128.and(value, f32x4.eq(value, value));
    v128.store(samples + at, f32x4.pmax(f32x4.pmin(number, high), low));
  }
}

/** sum += gain · samples. */
export function addScaled(sum: usize, samples: usize, count: i32, gain: f32): void {
  const gains = f32x4.splat(gain);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    v128.store(sum + at, f32x4.add(v128.load(sum + at), f32x4.mul(gains, v128.load(samples + at))));
  }
}

/** Σ a·b. `count` is a multiple of 8. */
export function dot(a: usize, b: usize, count: i32): f32 {
  return dotOfEights(a, b, count);
}

export function multiply(product: usize, a: usize, b: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    v128.store(product + at, f32x4.mul(v128.load(a + at), v128.load(b + at)));
  }
}

/** The moduli of `count` complex numbers, stored as real and imaginary parts in turn. */
export function moduli(result: usize, complex: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const first = v128.load(complex + 2 * at);
    const second = v128.load(complex + 2 * at, 16);
    const real = v128.shuffle<f32>(first, second, 0, 2, 4, 6);
    const imaginary = v128.shuffle<f32>(first, second, 1, 3, 5, 7);
    v128.store(result + at, f32x4.sqrt(f32x4.add(f32x4.mul(real, real), f32x4.mul(imaginary, imaginary))));
  }
}

/**
 * Polyphase filtering. Output i is the input from position (`phase` + i·`down`)/`up` on, times the nearest of
 * the `phases` + 1 rows of `filter`. A row has `taps` floats, a multiple of 8.
 */
export function resample(
  output: usize,
  count: i32,
  input: usize,
  phase: i32,
  up: i32,
  down: i32,
  filter: usize,
  phases: i32,
  taps: i32,
): void {
  const wholeStep = (<usize>(down / up)) << 2;
  const phaseStep = down % up;
  const rowsPerPhase = <f32>phases / <f32>up;
  for (let index = 0; index < count; index++) {
    const row = <i32>(<f32>phase * rowsPerPhase + 0.5);
    store<f32>(output + ((<usize>index) << 2), dotOfEights(input, filter + ((<usize>(row * taps)) << 2), taps));
    input += wholeStep;
    phase += phaseStep;
    if (phase >= up) {
      phase -= up;
      input += 4;
    }
  }
}

/**
 * Weighted sums of runs of `spectrum`. `runs` holds two integers a band, its first bin and its length, which is
 * a multiple of 8. `weights` holds the bands' weights one after another.
 */
export function filterBands(bands: usize, count: i32, spectrum: usize, runs: usize, weights: usize): void {
  for (let band = 0; band < count; band++, runs += 8) {
    const length = load<i32>(runs, 4);
    const first = spectrum + ((<usize>load<i32>(runs)) << 2);
    store<f32>(bands + ((<usize>band) << 2), dotOfEights(first, weights, length));
    weights += (<usize>length) << 2;
  }
}
