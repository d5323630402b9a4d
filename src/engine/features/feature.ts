import type { Job } from '../job';

/** A matrix with one row a frame. Frame i is centred on `i * hop` seconds. */
export interface Frames {
  readonly data: Float32Array;
  readonly count: number;
  readonly width: number;
  readonly hop: number;
}

/**
 * Something measured from a recording. `Value` is plain data and typed arrays, so that it can be cached.
 * `name` includes any parameters, and `version` goes up whenever the values change.
 */
export interface Feature<Value> {
  readonly name: string;
  readonly version: number;
  compute(recording: Recording, job: Job): Promise<Value>;
}

/** An audio file or a chroma file, opened for analysis. */
export interface Recording {
  readonly path: string;
  /** False for a chroma file, which has NNLS chroma and nothing else. */
  readonly hasAudio: boolean;
  /** In seconds. */
  duration(job?: Job): Promise<number>;
  /** The sound in one channel at `rate` Hz, in consecutive blocks. */
  mono(rate: number, job?: Job): AsyncIterable<Float32Array>;
  /** Computes a feature once, and remembers it. */
  feature<Value>(feature: Feature<Value>, job?: Job): Promise<Value>;
}
