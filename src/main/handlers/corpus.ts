import type { corpusRequests } from '../../contract/requests/corpus';
import type { Commands, Handlers } from './handler';

export const corpusHandlers: Handlers<typeof corpusRequests> = {};

export const corpusCommands: Commands = {};
