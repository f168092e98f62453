import { decodeChannel, encodeFrames, scanWav, wavPieces } from '../../generator/formats/wav.js';
import { range } from '../../generator/math/matrix.js';

/** A WAV file that is in memory. */
export function decodeWav(bytes: Uint8Array, source: string) {
  const pieces: Uint8Array[] = [];
  const layout = scanWav([bytes], source, { onData: (piece) => pieces.push(piece) });
  const { channelCount, sampleBytes, frames, ...format } = layout;
  const data = Buffer.concat(pieces, frames * channelCount * sampleBytes);
  return { ...format, channels: range(channelCount).map((channel) => decodeChannel(data, layout, channel)) };
}

export function encodeWav({ channels, ...format }): Buffer {
  const data = encodeFrames(channels, format.bits);
  return Buffer.concat([
    ...wavPieces({ ...format, channelCount: channels.length }, channels[0].length, [data]),
  ]);
}
