import { InputError } from '../../music/input-error';
import { gmm } from './gmm';
import { gmmBass } from './gmm-bass';
import { gmmBassHpylm } from './gmm-bass-hpylm';
import { hpssHmm } from './hpss-hmm';
import { neural } from './neural';
import type { Recognizer } from './recognizer';
import { specmurtLstms } from './specmurt-lstm';

/** Every recognizer, in the order of the menus. The window, the command line and the benchmarks read this. */
export const RECOGNIZERS: readonly Recognizer[] = [
  neural,
  gmm,
  gmmBass,
  gmmBassHpylm,
  hpssHmm,
  ...specmurtLstms,
];

export function recognizerNamed(name: string): Recognizer {
  const found = RECOGNIZERS.find((recognizer) => recognizer.name === name);
  if (found) return found;
  const known = RECOGNIZERS.map((recognizer) => recognizer.name).join(', ');
  throw new InputError(`There is no recognizer named "${name}". The recognizers are: ${known}.`);
}
