import type { scoreJobs } from '../../contract/jobs/score';
import { transcribeToScore } from '../../engine/score/transcribe';
import { openSource, type Runners } from '../job-context';

export const scoreRunners: Runners<typeof scoreJobs> = {
  score: ({ source, settings: { passage, ...settings } }, context) =>
    transcribeToScore(
      openSource(source, context),
      { ...settings, from: passage.start, to: passage.end },
      undefined,
      context,
    ),
};
