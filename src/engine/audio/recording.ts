import { isFeatureFile } from '../../files/inputs';
import { InputError } from '../../music/input-error';
import type { OpenedRecording } from '../features/feature';
import { AudioRecording, type RecordingOptions } from './audio-recording';
import { ChromaRecording } from './chroma-recording';

/** In Hz: a minor third each way, which takes in French baroque pitch and a tape at the wrong speed. */
const TUNING_RANGE = { lowest: 370, highest: 524 } as const;

/** Opens an audio file or a chroma file. Nothing is read until it is needed, so that is when a bad file fails. */
export function openRecording(path: string, options: RecordingOptions = {}): OpenedRecording {
  const { lowest, highest } = TUNING_RANGE;
  if (options.tuning !== undefined && !(options.tuning >= lowest && options.tuning <= highest)) {
    throw new InputError(`The tuning must be from ${lowest} to ${highest} Hz.`);
  }
  return isFeatureFile(path) ? new ChromaRecording(path) : new AudioRecording(path, options);
}
