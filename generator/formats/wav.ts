import { Refusal } from '../errors.js';
import { range } from '../math/matrix.js';
import { ByteReader } from './byte-reader.js';
import type { WavFormat } from './recording.js';

export const MAX_WAV_BITS = 64;

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
/** What follows the format tag in an extensible header's GUID. */
const GUID_TAIL = Buffer.from('000000001000800000aa00389b71', 'hex');
/** Our own chunk, which holds `sourceBits`. Players skip it. */
const SOURCE_CHUNK = 'dctg';
/** Data sizes from this one up are what writers leave in the header when they cannot seek back. */
const UNKNOWN_SIZE = 0x7fff0000;

const CONVERT = 'Convert it, for example with: ffmpeg -i FILE -c:a pcm_s16le pcm.wav';

/** The RIFF chunk's size has 32 bits, and counts our other chunks too. */
export const MAX_WAV_DATA_BYTES = 2 ** 32 - 80;
/** Far more than tags and cover art take. It ends the search of an endless file that has no samples. */
const MAX_OTHER_BYTES = 2 ** 28;
const EXTENSIBLE_BYTES = 40;

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export function isWav(head: Uint8Array): boolean {
  return /^(RIFF|RIFX|RF64|BW64)[^]{4}WAVE/.test(asBuffer(head).toString('latin1', 0, 12));
}

/** How the samples lie in a file: a frame holds one of each channel. */
export interface WavLayout extends WavFormat {
  sampleBytes: number;
}

function formatOf(header: Buffer | undefined, source: string): WavLayout {
  const extensible = header !== undefined && header.length >= 2 && header.readUInt16LE(0) === EXTENSIBLE;
  if (!header || header.length < (extensible ? EXTENSIBLE_BYTES : 16)) {
    throw new Refusal(`${source} has no whole "fmt" chunk, so its samples cannot be read. Save it again.`);
  }
  const tag = header.readUInt16LE(extensible ? 24 : 0);
  if (tag !== PCM) {
    const kind = tag === FLOAT ? 'floating-point samples' : `compressed samples (format ${tag})`;
    throw new Refusal(`${source} holds ${kind}, and a core takes integer PCM. ${CONVERT}`);
  }
  const channelCount = header.readUInt16LE(2);
  const sampleBytes = header.readUInt16LE(12) / channelCount;
  const bits = (extensible && header.readUInt16LE(18)) || header.readUInt16LE(14);
  const whole = Number.isInteger(sampleBytes) && 8 * sampleBytes <= MAX_WAV_BITS;
  if (!whole || bits < 1 || bits > 8 * sampleBytes) {
    const frame = `${channelCount} channels of ${bits} bits in ${header.readUInt16LE(12)} bytes`;
    throw new Refusal(`${source} has a header that cannot be right: ${frame}. Save it again.`);
  }
  const sampleRate = header.readUInt32LE(4);
  return {
    sampleRate,
    bits,
    channelCount,
    sampleBytes,
    ...(extensible && { channelMask: header.readUInt32LE(20) }),
  };
}

export interface WavListener {
  /** Receives the bytes of the samples, piece by piece. */
  onData(bytes: Uint8Array): void;
  /** Hears that the file has at least `frames`, as soon as its header or its data shows it. */
  onLength?(frames: number, channelCount: number): void;
}

/** Reads a WAV file once, from its start. The first chunk of each name counts. `source` names the file in refusals. */
export function scanWav(
  chunks: Iterable<Uint8Array>,
  source: string,
  { onData, onLength }: WavListener,
): WavLayout & { frames: number } {
  const reader = new ByteReader(chunks);
  const riff = asBuffer(reader.take(12));
  if (!isWav(riff)) throw new Refusal(`${source} is not a WAV file. ${CONVERT}`);
  const [form, riffSize] = [riff.toString('latin1', 0, 4), riff.readUInt32LE(4)];
  if (form !== 'RIFF') throw new Refusal(`${source} is a WAV file of the ${form} form, not RIFF. ${CONVERT}`);

  let layout: WavLayout | undefined;
  let sourceBits: number | undefined;
  let dataBytes: number | undefined;
  const framesIn = (bytes: number, { channelCount, sampleBytes }: WavLayout): number =>
    Math.floor(bytes / (channelCount * sampleBytes));
  const announce = (bytes: number): void =>
    layout && onLength?.(framesIn(bytes, layout), layout.channelCount);

  const readData = (stated: number): number => {
    const start = reader.position;
    const unfinished = stated >= UNKNOWN_SIZE || (stated === 0 && riffSize <= start - 8);
    // A file of over 2 GiB has such a size in earnest if its header leaves room for a chunk after the samples.
    const isFollowed = riffSize !== 0xffffffff && riffSize >= start + stated;
    const size = unfinished && !isFollowed ? Infinity : stated;
    if (size === Infinity) layout ??= formatOf(undefined, source);
    if (!unfinished) announce(stated);
    for (const piece of reader.pieces(size)) {
      announce(reader.position - start);
      onData(piece);
    }
    const found = reader.position - start;
    if (!unfinished && found < stated) {
      throw new Refusal(
        `${source} is cut short: its header promises ${stated} bytes of samples, not ${found}.`,
      );
    }
    return found;
  };

  for (let head = asBuffer(reader.take(8)); head.length === 8; head = asBuffer(reader.take(8))) {
    const [name, size] = [head.toString('latin1', 0, 4), head.readUInt32LE(4)];
    const end = reader.position + size + (size % 2);
    if (name === 'data' && dataBytes === undefined) dataBytes = readData(size);
    else if (name === 'fmt ')
      layout ??= formatOf(asBuffer(reader.take(Math.min(size, EXTENSIBLE_BYTES))), source);
    else if (name === SOURCE_CHUNK) sourceBits ??= reader.take(Math.min(size, 1))[0];
    const room = MAX_OTHER_BYTES + (dataBytes ?? 0);
    reader.skip(Math.min(end, room + 1) - reader.position);
    if (reader.position > room)
      throw new Refusal(`${source} has over 256 MiB that are not samples. ${CONVERT}`);
  }
  layout ??= formatOf(undefined, source);
  const frames = framesIn(dataBytes ?? 0, layout);
  if (frames === 0) throw new Refusal(`${source} holds no samples.`);
  announce(dataBytes ?? 0);
  return { ...layout, frames, ...(sourceBits && sourceBits <= MAX_WAV_BITS && { sourceBits }) };
}

/** One-byte samples are unsigned, with silence at 128. */
const signFlip = (sampleBytes: number): number => (sampleBytes === 1 ? 0x80 : 0);

/** A sample's significant bits are the highest of its bytes, so it is converted at the top of this word. */
const word = new DataView(new ArrayBuffer(8));

/** One channel's samples in whole frames. */
export function decodeChannel(data: Uint8Array, layout: WavLayout, channel: number): bigint[] {
  const { bits, channelCount, sampleBytes } = layout;
  const [padding, flip] = [BigInt(64 - bits), signFlip(sampleBytes)];
  return range(Math.floor(data.length / (channelCount * sampleBytes))).map((frame) => {
    const at = (frame * channelCount + channel) * sampleBytes;
    for (let byte = 0; byte < sampleBytes; byte++)
      word.setUint8(8 - sampleBytes + byte, data[at + byte] ^ flip);
    return word.getBigInt64(0, true) >> padding;
  });
}

export const bytesOfSample = (bits: number): number => Math.ceil(bits / 8);

/** The frames of a stretch of each channel. */
export function encodeFrames(channels: ArrayLike<bigint>[], bits: number): Uint8Array {
  const sampleBytes = bytesOfSample(bits);
  const [padding, flip] = [BigInt(64 - bits), signFlip(sampleBytes)];
  const data = new Uint8Array(channels[0].length * channels.length * sampleBytes);
  for (let frame = 0, at = 0; at < data.length; frame++) {
    for (const samples of channels) {
      word.setBigInt64(0, samples[frame] << padding, true);
      for (let byte = 8 - sampleBytes; byte < 8; byte++) data[at++] = word.getUint8(byte) ^ flip;
    }
  }
  return data;
}

function chunkHead(name: string, size: number): Buffer {
  const head = Buffer.alloc(8, name, 'latin1');
  head.writeUInt32LE(size, 4);
  return head;
}

/** The header is the plain one, which every reader knows, unless the recording needs the extensible one. */
function formatChunk({ sampleRate, bits, channelCount, channelMask }: WavFormat): Buffer {
  const sampleBytes = bytesOfSample(bits);
  const frameBytes = channelCount * sampleBytes;
  const extensible = channelMask !== undefined || bits % 8 !== 0;
  const header = Buffer.alloc(extensible ? EXTENSIBLE_BYTES : 16);
  header.writeUInt16LE(extensible ? EXTENSIBLE : PCM, 0);
  header.writeUInt16LE(channelCount, 2);
  header.writeUInt32LE(sampleRate, 4);
  header.writeUInt32LE((sampleRate * frameBytes) % 2 ** 32, 8);
  header.writeUInt16LE(frameBytes, 12);
  header.writeUInt16LE(8 * sampleBytes, 14);
  if (extensible) {
    header.writeUInt16LE(22, 16);
    header.writeUInt16LE(bits, 18);
    header.writeUInt32LE(channelMask ?? 0, 20);
    header.writeUInt16LE(PCM, 24);
    GUID_TAIL.copy(header, 26);
  }
  return Buffer.concat([chunkHead('fmt ', header.length), header]);
}

/** A WAV file, piece by piece, around `data` that holds `frames` in all. */
export function* wavPieces(
  format: WavFormat,
  frames: number,
  data: Iterable<Uint8Array>,
): Generator<Uint8Array> {
  const { bits, channelCount, sourceBits } = format;
  const size = frames * channelCount * bytesOfSample(bits);
  const before = Buffer.concat([Buffer.from('WAVE'), formatChunk(format), chunkHead('data', size)]);
  // Our chunk comes last, for readers that expect the samples right after the header.
  const origin = sourceBits === undefined ? [] : [chunkHead(SOURCE_CHUNK, 2), Buffer.from([sourceBits, 0])];
  const after = Buffer.concat([Buffer.alloc(size % 2), ...origin]);
  yield Buffer.concat([chunkHead('RIFF', before.length + size + after.length), before]);
  yield* data;
  yield after;
}
