import type { corpusRequests } from '../../contract/requests/corpus';
import { exportHandlers } from '../corpus/export-handlers';
import { importHandlers } from '../corpus/import-handlers';
import { modelHandlers } from '../corpus/model-handlers';
import { surveyHandlers } from '../corpus/survey-handlers';
import type { Handlers } from './handler';

export const corpusHandlers: Handlers<typeof corpusRequests> = {
  ...importHandlers,
  ...exportHandlers,
  ...modelHandlers,
  ...surveyHandlers,
};
