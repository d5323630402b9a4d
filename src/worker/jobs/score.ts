import type { scoreJobs } from '../../contract/jobs/score';
import type { Runners } from '../job-context';

export const scoreRunners: Runners<typeof scoreJobs> = {};
