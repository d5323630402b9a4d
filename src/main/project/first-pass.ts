/** Taking a model's transcription into the project. */
import { isDeepStrictEqual } from 'node:util';
import type { Transcription } from '../../contract/jobs/recording';
import { withDecoding } from '../../music/timeline/spread';
import { tiled, type Timeline, timelineFrom } from '../../music/timeline/timeline';
import { amend, hasHistory } from './history';
import { addLayer, rewriteLayer } from './layers';
import type { Project } from './project';

/** In seconds: labels that stop this little short of the sound's end are left so. */
const LENGTH_TOLERANCE = 0.05;

export interface Maker {
  readonly id: string;
  readonly name: string;
}

function lengthened(timeline: Timeline, duration: number): Timeline {
  const { chords, keys } = timeline;
  return { ...timeline, duration, chords: tiled(chords, duration, 'X'), keys: tiled(keys, duration, 'N') };
}

/**
 * Stores a new first pass, and brings it into the automatic parts of the annotator's layer. Within a `step`,
 * the earlier first pass is kept for its undoing.
 */
export function storeFirstPass(
  project: Project,
  recording: number,
  transcription: Transcription,
  model: Maker,
  step?: { readonly id: number; readonly cause: string },
): void {
  const { checksum, warning, tuning, tempo, duration } = transcription;
  const pass = timelineFrom(transcription);
  project.database.transaction(() => {
    const earlier = project.firstPass(recording);
    const earlierBeats = earlier ? project.timeline(earlier).beats : [];
    const renewed = (timeline: Timeline): Timeline => {
      const isGridUntouched = timeline.beats.length === 0 || isDeepStrictEqual(timeline.beats, earlierBeats);
      return {
        ...withDecoding(timeline, transcription),
        beats: isGridUntouched ? pass.beats : timeline.beats,
      };
    };

    project.database.run(
      "DELETE FROM layers WHERE recording = ? AND kind = 'first-pass' AND id IS NOT ?",
      ...[recording, step && earlier ? earlier.id : null],
    );
    addLayer(
      project,
      recording,
      { kind: 'first-pass', author: model.name, source: model.id, addedBy: step?.id },
      pass,
    );
    project.updateRecording(recording, { analysed: 1, failure: null, checksum, warning, tuning, tempo });

    const own = project.ownLayer(recording);
    if (!own) return;
    // Labels that came before the sound, or outlived it, may be too short. No edit can change a duration.
    if (duration > own.duration + LENGTH_TOLERANCE)
      rewriteLayer(project, own.id, renewed(lengthened(project.timeline(own), duration)));
    else if (!step && !hasHistory(project, own.id))
      rewriteLayer(project, own.id, renewed(project.timeline(own)));
    else amend(project, recording, step?.cause ?? 'Analyse Again', renewed, step?.id);
  });
  project.announceLabels(recording);
}
