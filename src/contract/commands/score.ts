import { group } from './command';

/** Commands for turning a passage into notes. */
export const SCORE_COMMANDS = [
  ...group({ menu: 'Segment', group: 6, needs: 'recording', context: true }, [
    ['transcribe-score', 'Transcribe to Score'],
  ]),
];
