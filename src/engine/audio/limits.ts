/** The largest recordings that Continuo takes. Past these it refuses, from the header where there is one. */
import { InputError } from '../../music/input-error';

const SECONDS_PER_HOUR = 3600;
const GIGABYTE = 1e9;

export const AUDIO_LIMITS = {
  hours: 4,
  channels: 32,
  lowestRate: 4000,
  highestRate: 384_000,
  gigabytes: 32,
} as const;

export function checkFileSize(bytes: number): void {
  if (bytes === 0) throw new InputError('The file is empty.');
  if (bytes > AUDIO_LIMITS.gigabytes * GIGABYTE) {
    throw new InputError(`The file is larger than the limit of ${AUDIO_LIMITS.gigabytes} GB.`);
  }
}

export function checkLayout(channels: number, rate: number): void {
  const { lowestRate, highestRate } = AUDIO_LIMITS;
  if (!(channels >= 1 && channels <= AUDIO_LIMITS.channels)) {
    throw new InputError(`It has ${channels} channels, and Continuo reads 1 to ${AUDIO_LIMITS.channels}.`);
  }
  if (!(rate >= lowestRate && rate <= highestRate)) {
    throw new InputError(
      `Its sample rate is ${rate} Hz, and Continuo reads ${lowestRate} to ${highestRate} Hz.`,
    );
  }
}

export function checkDuration(seconds: number): void {
  if (seconds > AUDIO_LIMITS.hours * SECONDS_PER_HOUR) {
    throw new InputError(`It is longer than the limit of ${AUDIO_LIMITS.hours} hours. Split it into parts.`);
  }
}
