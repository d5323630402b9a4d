/** Refuses recordings past the stated limits, from the header where there is one. */
import { checkSize, LIMITS } from '../../formats/limits';
import { InputError } from '../../music/input-error';

export function checkFileSize(bytes: number): void {
  if (bytes === 0) throw new InputError('The file is empty.');
  checkSize(bytes, LIMITS.audioFileBytes, 'an audio file');
}

export function checkLayout(channels: number, rate: number): void {
  const { lowestRateHz, highestRateHz } = LIMITS;
  if (!(channels >= 1 && channels <= LIMITS.channels)) {
    throw new InputError(`It has ${channels} channels, and Continuo reads 1 to ${LIMITS.channels}.`);
  }
  if (!(rate >= lowestRateHz && rate <= highestRateHz)) {
    throw new InputError(
      `Its sample rate is ${rate} Hz, and Continuo reads ${lowestRateHz} to ${highestRateHz} Hz.`,
    );
  }
}
