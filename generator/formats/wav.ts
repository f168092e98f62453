import { Refusal } from '../errors.js';
import { range } from '../math/matrix.js';
import type { Recording } from './recording.js';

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

export function isWav(bytes: Buffer): boolean {
  return /^(RIFF|RIFX|RF64|BW64)[^]{4}WAVE/.test(bytes.toString('latin1', 0, 12));
}

/** The first chunk of each name. */
function chunksOf(bytes: Buffer, source: string): Map<string, Buffer> {
  const chunks = new Map<string, Buffer>();
  for (let at = 12; at + 8 <= bytes.length;) {
    const name = bytes.toString('latin1', at, at + 4);
    const [stated, left] = [bytes.readUInt32LE(at + 4), bytes.length - at - 8];
    const unfinished = stated >= UNKNOWN_SIZE || (stated === 0 && bytes.readUInt32LE(4) <= at);
    const size = name === 'data' && unfinished ? left : stated;
    if (name === 'data' && size > left) {
      throw new Refusal(`${source} is cut short: its header promises ${size} bytes of samples, not ${left}.`);
    }
    if (!chunks.has(name)) chunks.set(name, bytes.subarray(at + 8, at + 8 + size));
    at += 8 + size + (size % 2);
  }
  return chunks;
}

interface Format extends Omit<Recording, 'channels'> {
  channelCount: number;
  sampleBytes: number;
}

function formatOf(header: Buffer | undefined, source: string): Format {
  const extensible = header !== undefined && header.length >= 2 && header.readUInt16LE(0) === EXTENSIBLE;
  if (!header || header.length < (extensible ? 40 : 16)) {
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

/** One-byte samples are unsigned, with silence at 128. */
const offsetOf = (sampleBytes: number): bigint => (sampleBytes === 1 ? 128n : 0n);

/** `source` names the file in refusals. */
export function decodeWav(bytes: Buffer, source: string): Recording {
  if (!isWav(bytes)) throw new Refusal(`${source} is not a WAV file. ${CONVERT}`);
  const form = bytes.toString('latin1', 0, 4);
  if (form !== 'RIFF') throw new Refusal(`${source} is a WAV file of the ${form} form, not RIFF. ${CONVERT}`);
  const chunks = chunksOf(bytes, source);
  const { channelCount, sampleBytes, ...format } = formatOf(chunks.get('fmt '), source);
  const data = chunks.get('data') ?? Buffer.alloc(0);
  const frames = Math.floor(data.length / (channelCount * sampleBytes));
  if (frames === 0) throw new Refusal(`${source} holds no samples.`);

  // The significant bits are the highest of the container.
  const padding = BigInt(8 * sampleBytes - format.bits);
  const sampleAt = (index: number): bigint => {
    let word = 0n;
    for (let byte = sampleBytes - 1; byte >= 0; byte--)
      word = (word << 8n) | BigInt(data[index * sampleBytes + byte]);
    return BigInt.asIntN(8 * sampleBytes, word - offsetOf(sampleBytes)) >> padding;
  };
  const sourceBits = chunks.get(SOURCE_CHUNK)?.[0];
  return {
    ...format,
    channels: range(channelCount).map((channel) =>
      range(frames).map((frame) => sampleAt(frame * channelCount + channel)),
    ),
    ...(sourceBits && sourceBits <= MAX_WAV_BITS && { sourceBits }),
  };
}

function chunk(name: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  const head = Buffer.alloc(8, name, 'latin1');
  head.writeUInt32LE(body.length, 4);
  return Buffer.concat([head, body, Buffer.alloc(body.length % 2)]);
}

/** The header is the plain one, which every reader knows, unless the recording needs the extensible one. */
export function encodeWav({ sampleRate, bits, channels, channelMask, sourceBits }: Recording): Buffer {
  const sampleBytes = Math.ceil(bits / 8);
  const frameBytes = channels.length * sampleBytes;
  const extensible = channelMask !== undefined || bits % 8 !== 0;
  const header = Buffer.alloc(extensible ? 40 : 16);
  header.writeUInt16LE(extensible ? EXTENSIBLE : PCM, 0);
  header.writeUInt16LE(channels.length, 2);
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

  const data = Buffer.alloc(channels[0].length * frameBytes);
  const padding = BigInt(8 * sampleBytes - bits);
  channels.forEach((samples, channel) =>
    samples.forEach((sample, frame) => {
      let word = (sample << padding) + offsetOf(sampleBytes);
      for (let byte = 0; byte < sampleBytes; byte++, word >>= 8n)
        data[frame * frameBytes + channel * sampleBytes + byte] = Number(word & 0xffn);
    }),
  );
  // Our chunk comes last, for readers that expect the samples right after the header.
  const origin = sourceBits === undefined ? [] : [chunk(SOURCE_CHUNK, Buffer.from([sourceBits, 0]))];
  return chunk('RIFF', Buffer.from('WAVE'), chunk('fmt ', header), chunk('data', data), ...origin);
}
