/** Ogg files: which codec they hold, and what their last page says of their length. */
import { InputError } from '../../music/input-error';
import { type ByteSource, hasMark } from './byte-source';
import { type Codec, COMPRESSED_PIECE_BYTES, type Container, type ForeignContainer } from './container';
import { openFlacDecoder } from './flac';

const PAGE_HEADER_BYTES = 27;
const LARGEST_PAGE_BYTES = 65_307;
const LAST_PAGE_FLAG = 4;
const [FLAGS_AT, POSITION_AT] = [5, 6];
/** Enough of the first packet for every field that is read here. */
const IDENTIFICATION_BYTES = 30;
const OPUS_RATE = 48_000;

interface OggCodec {
  /** How the first packet begins. */
  readonly mark: string;
  readonly format: string;
  /** A page's position in seconds, given the first packet. */
  secondsAt(position: number, packet: Buffer): number;
  open(): Promise<Codec>;
}

const CODECS: readonly OggCodec[] = [
  {
    mark: '\x01vorbis',
    format: 'Ogg Vorbis',
    secondsAt: (position, packet) => position / packet.readUInt32LE(12),
    open: async () => (await import('@audio/decode-vorbis')).decoder(),
  },
  {
    mark: 'OpusHead',
    format: 'Opus',
    secondsAt: (position, packet) => (position - packet.readUInt16LE(10)) / OPUS_RATE,
    open: async () => (await import('@audio/decode-opus')).decoder(),
  },
  {
    mark: '\x7fFLAC',
    format: 'Ogg FLAC',
    secondsAt: (position, packet) => position / (packet.readUIntBE(27, 3) >> 4),
    open: openFlacDecoder,
  },
];

/** The sizes of a page's segments, which follow its header. */
function segmentsOf(page: Buffer): Buffer {
  return page.subarray(PAGE_HEADER_BYTES, PAGE_HEADER_BYTES + page[PAGE_HEADER_BYTES - 1]);
}

/** In samples. Undefined where the file does not end with a whole page that says it is the last. */
function finalPosition(source: ByteSource): number | undefined {
  const tail = source.read(Math.max(0, source.size - LARGEST_PAGE_BYTES), LARGEST_PAGE_BYTES);
  const page = tail.subarray(Math.max(0, tail.lastIndexOf('OggS\0')));
  if (page.length < PAGE_HEADER_BYTES || (page[FLAGS_AT] & LAST_PAGE_FLAG) === 0) return undefined;
  const bytes = segmentsOf(page).reduce((sum, size) => sum + 1 + size, PAGE_HEADER_BYTES);
  return bytes <= page.length ? Number(page.readBigInt64LE(POSITION_AT)) : undefined;
}

/** These decoders keep the part of a page that a piece ends in. */
function givenCopies(codec: Codec): Codec {
  return {
    decode: (bytes) => codec.decode(bytes.slice()),
    flush: codec.flush?.bind(codec),
    free: () => codec.free(),
  };
}

export function readOgg(source: ByteSource, start: number, head: Buffer): Container | ForeignContainer {
  const packet = head.subarray(PAGE_HEADER_BYTES + segmentsOf(head).length);
  if (packet.length < IDENTIFICATION_BYTES) throw new InputError('Its Ogg header is cut off.');
  const codec = CODECS.find(({ mark }) => hasMark(packet, 0, mark));
  if (!codec) return { format: 'Ogg with a codec other than Vorbis, Opus or FLAC', demuxer: 'ogg' };
  const position = finalPosition(source);
  return {
    format: codec.format,
    start,
    end: source.size,
    pieceBytes: COMPRESSED_PIECE_BYTES,
    statedSeconds: codec.secondsAt(position ?? 0, packet),
    isCutOff: position === undefined,
    openCodec: async () => givenCopies(await codec.open()),
  };
}
