import { exportRequests } from './corpus/export';
import { importEvents, importRequests } from './corpus/import';
import { modelEvents, modelRequests } from './corpus/models';
import { surveyRequests } from './corpus/survey';

export const corpusRequests = { ...importRequests, ...exportRequests, ...modelRequests, ...surveyRequests };

export const corpusEvents = { ...importEvents, ...modelEvents };
