import type { corpusJobs } from '../../contract/jobs/corpus';
import type { Runners } from '../job-context';

export const corpusRunners: Runners<typeof corpusJobs> = {};
