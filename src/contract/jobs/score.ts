import { z } from 'zod';
import { exchange } from '../message';
import { score, scoreSettings } from '../requests/score';
import { source } from './source';

export const scoreJobs = {
  score: exchange(z.object({ source, settings: scoreSettings }), score),
};
