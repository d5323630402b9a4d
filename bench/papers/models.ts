import { join } from 'node:path';
import { saveModel } from '../../src/engine/models/store';
import { trainModel } from '../../src/engine/training/train';
import { MODEL_EXTENSION } from '../../src/formats/model-file';
import type { Laboratory } from './laboratory';

const CARD = {
  data: 'Sound: 88 pieces rendered from McGill Billboard charts and POP909. Transitions: those, and 514 Billboard songs.',
  licence: 'MIT',
};

/** Writes the three models into the work folder. */
export async function trainShippedModels(laboratory: Laboratory): Promise<void> {
  const examples = await laboratory.trainingSet();
  for (const recognizer of ['gmm-bass', 'gmm-bass-hpylm', 'hpss-hmm']) {
    const path = join(laboratory.context.work, recognizer + MODEL_EXTENSION);
    saveModel(path, await trainModel({ recognizer, examples, card: CARD }));
    console.log(path);
  }
}
