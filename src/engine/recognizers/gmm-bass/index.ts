/**
 * `gmm-bass`: Sumi, Itoyama, Yoshii, Komatani, Ogata and Okuno, "Automatic chord sequence recognition based on
 * integration of chord and bass pitch features". The frames' likelihoods multiply within each eighth note.
 */
import { partOf } from '../../job';
import type { Recognizer } from '../recognizer';
import { modulationOptions, soundOptions, soundWeights, weightOptions } from '../shared/hmm-options';
import { readingOf } from '../shared/reading';
import { audibleIn, evidenceOf, loadSound, type SoundLesson, trainSound } from '../shared/sound-model';
import { flooredBigrams, keyedGrammar, loadBigramCounts, trainBigrams } from '../shared/transitions';
import { TRIADS } from '../shared/vocabulary';
import { BASS_SHAPE, exampleEighths, measure, observationsOf } from './front-end';
import { syntheticChords } from './synthetic-chords';

export const gmmBass: Recognizer = {
  name: 'gmm-bass',
  about: 'Sumi et al.: chroma mixtures, PreFEst bass and key-dependent bigrams over eighth notes',
  needsAudio: true,
  options: [
    ...soundOptions(4),
    {
      name: 'synthetic',
      stage: 'train',
      about: 'Add synthesised chords to what new mixtures learn from',
      default: true,
    },
    ...weightOptions({ chroma: 0.12, bass: 0.35, transition: 1 }),
    ...modulationOptions(false),
  ],

  async train(request, job) {
    const lesson: SoundLesson = {
      ...BASS_SHAPE,
      observe: async (example, part) => observationsOf(await measure(example, part)),
      extraRows: request.options.synthetic ? syntheticChords : undefined,
    };
    const sound = await trainSound(lesson, audibleIn(request), partOf(job, 0, 0.95));
    const bigrams = await trainBigrams(request, TRIADS, exampleEighths, partOf(job, 0.95, 1));
    return { settings: {}, tensors: { ...sound, bigrams } };
  },

  load({ tensors }) {
    const sound = loadSound(tensors, BASS_SHAPE);
    const bigrams = flooredBigrams(loadBigramCounts(tensors, TRIADS.size), TRIADS.size);
    return {
      vocabulary: TRIADS.labels,
      async read(recording, options, job) {
        const observations = observationsOf(await measure({ recording }, job));
        return readingOf({
          vocabulary: TRIADS,
          edges: observations.edges,
          evidence: evidenceOf(sound, observations, soundWeights(options)),
          grammar: keyedGrammar(bigrams, TRIADS, options),
        });
      },
    };
  },
};
