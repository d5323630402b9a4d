import { group } from './command';

/** Commands for whole corpora: import, export, layers and models. */
export const CORPUS_COMMANDS = [
  ...group({ menu: 'File', group: 3, needs: 'project', runsIn: 'main' }, [
    ['export-corpus', 'Export Corpus…', 'Mod+E'],
  ]),
  ...group({ menu: 'Model', group: 0, needs: 'project', runsIn: 'main' }, [
    ['retrain', 'Retrain on This Corpus…'],
  ]),
];
