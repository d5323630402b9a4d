import type { scoreRequests } from '../../contract/requests/score';
import type { Handlers } from './handler';

export const scoreHandlers: Handlers<typeof scoreRequests> = {};
