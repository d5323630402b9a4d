import { z } from 'zod';
import { Failure } from '../../contract/message';
import { place, type recordingRequests } from '../../contract/requests/recording';
import { list, span } from '../../contract/values';
import type { Application } from '../application';
import type { OpenRecording } from '../open-recording';
import { recentHistory } from '../project/history';
import type { Handlers } from './handler';

const VISIT = 'visit';
const visit = z.object({ place: place.nullable(), played: list(span) }).catch({ place: null, played: [] });

/** A request about a recording that is no longer the open one is cancelled. */
export function openRecording({ session: { open } }: Application, recording: number): OpenRecording {
  if (open?.id !== recording) throw new Failure('cancelled', 'Another recording is open.');
  return open;
}

export const recordingHandlers: Handlers<typeof recordingRequests> = {
  'recordings.list': (_input, { session }) =>
    session.project.recordings().map((stored) => session.row(stored)),

  'recording.open'({ recording }, { session, menus }) {
    const { project } = session;
    const stored = project.recording(recording);
    session.show(recording);
    menus.refresh();
    const [shown, firstPass] = [project.shownLayer(recording), project.firstPass(recording)];
    return {
      row: session.row(stored),
      timeline: shown ? project.timeline(shown) : null,
      firstPass: firstPass ? project.timeline(firstPass) : null,
      history: recentHistory(project, project.ownLayer(recording)),
      revision: session.revisionOf(recording),
      model: firstPass?.author ?? null,
      tuning: stored.tuningOverride ?? stored.tuning,
      tuningOverridden: stored.tuningOverride !== null,
      tempo: stored.tempo,
      ...visit.parse(project.attachment(recording, VISIT)),
    };
  },

  'recording.media': ({ recording, mix }, app) =>
    openRecording(app, recording)
      .media(mix)
      .finally(() => app.cacheGrew()),

  'recording.strip'({ recording, kind }, app) {
    const open = openRecording(app, recording);
    const source = open.source();
    return source ? open.run('strip', { source, kind }) : null;
  },

  'recording.alternatives'({ recording, ...asked }, app) {
    const open = openRecording(app, recording);
    const input = open.sourceAndModel();
    return input ? open.run('alternatives', { ...input, ...asked }) : [];
  },

  'recording.setSkipped': ({ recording, skipped }, { session }) =>
    session.project.updateRecording(recording, { skipped: skipped ? 1 : 0 }),

  'recording.remember': ({ recording, ...kept }, app) =>
    app.session.project.attach(openRecording(app, recording).id, VISIT, kept),

  'recording.setTuning'({ recording, tuning }, { session }) {
    session.project.updateRecording(recording, { tuningOverride: tuning });
    session.analyseAgain(recording);
  },

  'recording.retry': ({ recording }, { session }) => session.analyseAgain(recording),
};
