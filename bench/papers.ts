/**
 * The experiments of Sumi et al., Itoyama et al. and Yasuda et al.: `papers [PART…]`. Each row names the
 * `--set` options that give it. The part `models`, which runs only when named, trains the shipped models anew.
 */
import { languageModels, mixtureSizes, openOptions, terms } from './papers/chords-and-bass';
import { Laboratory } from './papers/laboratory';
import { trainShippedModels } from './papers/models';
import { frameSizes, separation } from './papers/separation';
import type { Context } from './support/context';

const EXPERIMENTS = {
  terms,
  mixtures: mixtureSizes,
  language: languageModels,
  open: openOptions,
  separation,
  frames: frameSizes,
};
const PARTS: Readonly<Record<string, (laboratory: Laboratory) => Promise<void>>> = {
  ...EXPERIMENTS,
  models: trainShippedModels,
};

export async function run(context: Context): Promise<void> {
  const unknown = context.args.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown)
    throw new Error(`There is no part "${unknown}". The parts are: ${Object.keys(PARTS).join(', ')}.`);
  const laboratory = new Laboratory(context);
  for (const name of context.args.length > 0 ? context.args : Object.keys(EXPERIMENTS)) {
    console.log(`\n## ${name}`);
    await PARTS[name](laboratory);
  }
}
