/** `gmm`: the model of Sumi et al., frame by frame over NNLS chroma, so that it can learn from chroma files. */
import { partOf } from '../../job';
import type { Recognizer } from '../recognizer';
import { modulationOptions, soundOptions, soundWeights, weightOptions } from '../shared/hmm-options';
import { readingOf } from '../shared/reading';
import { evidenceOf, loadSound, trainSound } from '../shared/sound-model';
import { flooredTransitions, keyedGrammar, loadBigramCounts, trainBigrams } from '../shared/transitions';
import { TRIADS } from '../shared/vocabulary';
import { NNLS_SHAPE, nnlsEdges, observeNnls } from './front-end';

export const gmm: Recognizer = {
  name: 'gmm',
  about: 'Gaussian mixtures on NNLS chroma, with a bass term and key-dependent transitions',
  needsAudio: false,
  options: [
    ...soundOptions(16),
    ...weightOptions({ chroma: 0.3, bass: 1, transition: 1, quality: 0.14 }),
    ...modulationOptions(true),
  ],

  async train(request, job) {
    const sound = await trainSound(
      { ...NNLS_SHAPE, observe: ({ recording }, part) => observeNnls(recording, part) },
      request,
      partOf(job, 0, 0.95),
    );
    const bigrams = await trainBigrams(request, TRIADS, nnlsEdges, partOf(job, 0.95, 1));
    return { settings: {}, tensors: { ...sound, bigrams } };
  },

  load({ tensors }) {
    const sound = loadSound(tensors, NNLS_SHAPE);
    const transitions = flooredTransitions(loadBigramCounts(tensors, TRIADS.size), TRIADS);
    return {
      vocabulary: TRIADS.labels,
      async read(recording, options, job) {
        const observations = await observeNnls(recording, job);
        return readingOf({
          vocabulary: TRIADS,
          edges: observations.edges,
          evidence: evidenceOf(sound, observations, soundWeights(options)),
          grammar: keyedGrammar(transitions, TRIADS, options),
        });
      },
    };
  },
};
