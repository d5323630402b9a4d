import { roundUpToEight, signalKernel } from '../dsp/signal-kernel';

/** A channel that correlates with the first one below this would cancel much of it in a sum. */
const OUT_OF_PHASE_CORRELATION = -0.5;

/** Averages channels into one, and notices any that are out of phase with the first. */
export class Mixdown {
  private readonly kernel = signalKernel();
  private readonly energies: number[] = [];
  private readonly productsWithFirst: number[] = [];

  /** The `inverted` channels are subtracted instead of added. */
  constructor(private readonly inverted: readonly number[] = []) {}

  /** The result lasts until the next call. */
  mix(channels: readonly Float32Array[]): Float32Array {
    const { kernel, energies, productsWithFirst } = this;
    const { length } = channels[0];
    const padded = roundUpToEight(length);
    return kernel.scoped(() => {
      const [sum, first, other] = [kernel.allocate(padded), kernel.allocate(padded), kernel.allocate(padded)];
      channels.forEach((samples, channel) => {
        const at = channel === 0 ? first : other;
        kernel.floats(at, length).set(samples);
        kernel.call.sanitise(at, length);
        kernel.call.addScaled(sum, at, length, (this.inverted.includes(channel) ? -1 : 1) / channels.length);
        energies[channel] = (energies[channel] ?? 0) + kernel.call.dot(at, at, padded);
        if (channel === 0) return;
        productsWithFirst[channel] = (productsWithFirst[channel] ?? 0) + kernel.call.dot(at, first, padded);
      });
      return kernel.floats(sum, length);
    });
  }

  /** The channels that were out of phase, over all that has been mixed. */
  outOfPhase(): number[] {
    const { energies, productsWithFirst } = this;
    return [...energies.keys()].filter(
      (channel) =>
        productsWithFirst[channel] < OUT_OF_PHASE_CORRELATION * Math.sqrt(energies[0] * energies[channel]),
    );
  }
}
