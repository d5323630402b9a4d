import type { OptionSpec } from '../recognizer';
import { MOST_BLOCKS, WIDTHS } from './network';

export const OPTIONS: readonly OptionSpec[] = [
  {
    name: 'width',
    stage: 'train',
    default: 80,
    choices: WIDTHS,
    about: 'units a layer, unless it starts from a model',
  },
  {
    name: 'blocks',
    stage: 'train',
    default: 3,
    range: [1, MOST_BLOCKS],
    whole: true,
    about: 'BiLSTM blocks, unless it starts from a model',
  },
  {
    name: 'steps',
    stage: 'train',
    default: 0,
    range: [0, 10_000_000],
    whole: true,
    about: 'updates; 0 chooses by the size of the corpus',
  },
  {
    name: 'batch',
    stage: 'train',
    default: 8,
    range: [1, 256],
    whole: true,
    about: '12-second crops an update',
  },
  {
    name: 'rate',
    stage: 'train',
    default: 0,
    range: [0, 0.1],
    about: 'the learning rate at its peak; 0 chooses one for a new or a given start',
  },
  {
    name: 'dropout',
    stage: 'train',
    default: 0.05,
    range: [0, 0.9],
    about: 'the share of units left out of each update',
  },
  { name: 'augment', stage: 'train', default: true, about: 'vary tempo, balance and noise' },
  {
    name: 'optimiser',
    stage: 'train',
    default: 'muon',
    choices: ['muon', 'adamw'],
    about: 'AdamW with orthogonalised matrix steps, or plain',
  },
  {
    name: 'threads',
    stage: 'train',
    default: 2,
    choices: [1, 2],
    about: 'cores to use; the model is the same either way',
  },
  { name: 'repeats', stage: 'transcribe', default: true, about: 'pool each place with its repeats' },
  {
    name: 'changes',
    stage: 'transcribe',
    default: true,
    about: 'change chords where the network hears a change',
  },
  { name: 'beats', stage: 'transcribe', default: true, about: 'prefer to change chords on beats' },
  {
    name: 'spread',
    stage: 'transcribe',
    default: true,
    about: 'carry locked chords to the places that resemble them',
  },
];
