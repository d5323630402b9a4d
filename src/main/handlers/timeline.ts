import type { timelineRequests } from '../../contract/requests/timeline';
import { commit, commitLate } from '../project/history';
import type { Handlers } from './handler';
import { openRecording } from './recording';

export const timelineHandlers: Handlers<typeof timelineRequests> = {
  'timeline.commit'({ recording, revision, changes }, { session }) {
    session.assertOwnRevision(revision);
    const write = revision === session.revisionOf(recording) ? commit : commitLate;
    write(session.project, recording, changes);
  },

  'timeline.spread'({ recording, locked }, app) {
    const open = openRecording(app, recording);
    const input = open.sourceAndModel();
    return input ? open.run('spread', { ...input, locked }) : null;
  },
};
