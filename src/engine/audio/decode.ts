/** Decodes an audio file as a stream, in bounded memory. */
import { explained } from '../../files/read-input';
import { checkDuration } from '../../formats/limits';
import { InputError } from '../../music/input-error';
import { advance, type Job } from '../job';
import { ByteSource } from './byte-source';
import type { Codec, Container, ForeignContainer, Pcm } from './container';
import { wavFromFfmpeg } from './ffmpeg';
import { identify } from './identify';
import { checkFileSize, checkLayout } from './limits';

/** A file this much shorter than its header says is cut off. */
const MISSING_SECONDS = 0.01;
/** A guess for the progress of a foreign file: AAC at 256 kilobits a second. */
const FOREIGN_BYTES_PER_SECOND = 32_000;
/** 8 kilobits a second, the least that MP3 allows. */
const LEAST_BYTES_PER_SECOND = 1000;
const STAGE = 'Decoding';

/** What decoding the whole of a file showed. */
export interface AudioInfo {
  readonly format: string;
  /** In Hz. */
  readonly rate: number;
  readonly channels: number;
  /** In seconds. */
  readonly duration: number;
  /** Faults that did not stop the decoding, worded for the user. */
  readonly warnings: readonly string[];
}

/** One pass over a file. Iterate it for the samples, and then read `info`. */
export class Decoding implements AsyncIterable<Pcm> {
  private format = '';
  private rate = 0;
  private channels = 0;
  private samples = 0;
  private isDamaged = false;
  private cutOff?: string;

  constructor(
    private readonly path: string,
    private readonly job: Job = {},
  ) {}

  get info(): AudioInfo {
    const { format, rate, channels, seconds: duration } = this;
    const damage = this.isDamaged ? 'Parts of the file are damaged and were skipped.' : undefined;
    const warning = this.cutOff ?? damage;
    return { format, rate, channels, duration, warnings: warning ? [warning] : [] };
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Pcm> {
    try {
      yield* this.readFile();
      if (this.samples > 0) return;
      throw new InputError(`It has a ${this.format} header, but no sound that can be decoded.`);
    } catch (error) {
      throw error instanceof InputError ? error.at({ file: this.path }) : explained(error, this.path);
    }
  }

  private get seconds(): number {
    return this.samples / (this.rate || 1);
  }

  private async *readFile(): AsyncGenerator<Pcm> {
    const source = new ByteSource(this.path);
    try {
      checkFileSize(source.size);
      const container = identify(source);
      this.format = container.format;
      yield* 'demuxer' in container ? this.readForeign(source, container) : this.readOwn(source, container);
    } finally {
      source.close();
    }
  }

  private async *readOwn(source: ByteSource, container: Container): AsyncGenerator<Pcm> {
    const { start, end, pieceBytes, statedSeconds = 0 } = container;
    // A header that promises too much may only be damaged, so it counts only in a file that could hold as much.
    checkDuration(Math.min(statedSeconds, (end - start) / LEAST_BYTES_PER_SECOND));
    const pieces = source.pieces(start, end, pieceBytes);
    yield* this.readPieces(pieces, await container.openCodec(), (bytes) => bytes / (end - start));
    const seconds = this.seconds.toFixed(2);
    if (statedSeconds - this.seconds > MISSING_SECONDS) {
      this.cutOff = `The file is cut off or damaged: it holds ${seconds} s of the ${statedSeconds.toFixed(2)} s that its header states.`;
    } else if (container.isCutOff) {
      this.cutOff = `The file is cut off after ${seconds} s.`;
    }
  }

  private async *readForeign(source: ByteSource, container: ForeignContainer): AsyncGenerator<Pcm> {
    const pieces = wavFromFfmpeg(source.path, container, () => (this.isDamaged = true));
    const codec = (await import('@audio/decode-wav')).decoder();
    yield* this.readPieces(pieces, codec, () => (this.seconds * FOREIGN_BYTES_PER_SECOND) / source.size);
  }

  private async *readPieces(
    pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
    codec: Codec,
    fractionAfter: (bytes: number) => number,
  ): AsyncGenerator<Pcm> {
    try {
      let bytes = 0;
      for await (const piece of pieces) {
        yield* this.accept(() => codec.decode(piece));
        bytes += piece.length;
        await advance(this.job, Math.min(1, fractionAfter(bytes)), STAGE);
      }
      yield* this.accept(() => codec.flush?.());
    } finally {
      codec.free();
    }
  }

  /** Runs one step of a codec, and checks what comes out. */
  private *accept(step: () => Pcm | undefined): Generator<Pcm> {
    let pcm: Pcm | undefined;
    try {
      pcm = step();
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      throw new InputError(`Its ${this.format} data is damaged at ${this.seconds.toFixed(2)} s (${cause}).`);
    }
    if (pcm?.errors?.length) this.isDamaged = true;
    if (!pcm?.channelData[0]?.length) return;
    const sampleRate = Math.round(pcm.sampleRate);
    checkLayout(pcm.channelData.length, sampleRate);
    this.rate ||= sampleRate;
    this.channels ||= pcm.channelData.length;
    if (sampleRate !== this.rate) {
      const change = `from ${this.rate} to ${sampleRate} Hz at ${this.seconds.toFixed(2)} s`;
      throw new InputError(`Its sample rate changes ${change}. It may be several files joined together.`);
    }
    this.samples += pcm.channelData[0].length;
    checkDuration(this.seconds);
    yield { channelData: pcm.channelData, sampleRate };
  }
}
