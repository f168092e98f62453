import { Refusal } from '../../errors.js';
import { checkPictureSize, type Plane } from './plane.js';

/** The planes after the luma: how many, and by how much each is subsampled across and down. */
const OTHER_PLANES: Record<string, [planes: number, across: number, down: number]> = {
  mono: [0, 1, 1],
  '411': [2, 4, 1],
  '420': [2, 2, 2],
  '422': [2, 2, 1],
  '444': [2, 1, 1],
  '444alpha': [3, 1, 1],
};
const COLOUR_SPACE = /^(mono|411|420|422|444alpha|444)(?:jpeg|mpeg2|paldv|p?(8|9|1[0-6]))?$/;
const NEWLINE = 0x0a;

/** The luma of the first frames of a YUV4MPEG2 stream, or of all if it has fewer. */
export function decodeY4m(bytes: Buffer, source: string, frames: number): Plane[] {
  let offset = bytes.indexOf(NEWLINE) + 1;
  const tags = bytes.toString('latin1', 0, offset).trim().split(' ').slice(1);
  const tag = (letter: string): string | undefined => tags.find((text) => text.startsWith(letter))?.slice(1);
  const [width, height] = [Number(tag('W')), Number(tag('H'))];
  checkPictureSize(source, width, height);
  const space = COLOUR_SPACE.exec(tag('C') ?? '420');
  if (!space) {
    throw new Refusal(
      `${source} has an unknown colour space. Use mono, 411, 420, 422 or 444, at 8 to 16 bits.`,
    );
  }
  const depth = Number(space[2] ?? 8);
  const peak = 2 ** depth - 1;
  const sampleBytes = Math.ceil(depth / 8);
  const [planes, across, down] = OTHER_PLANES[space[1]];
  const frameBytes =
    sampleBytes * (width * height + planes * Math.ceil(width / across) * Math.ceil(height / down));

  const pictures: Plane[] = [];
  do {
    const frame = pictures.length + 1;
    const fault = (problem: string): Refusal =>
      new Refusal(`${source}, frame ${frame}: ${problem}.${frame > 1 ? ` Use --frames ${frame - 1}.` : ''}`);
    const start = bytes.indexOf(NEWLINE, offset) + 1;
    if (start === 0 || start + frameBytes > bytes.length) {
      throw fault('the data ends early, or lies past the first 256 MiB');
    }
    if (bytes.toString('latin1', offset, offset + 5) !== 'FRAME') {
      throw fault("there is no FRAME mark where the header's size and colour space put it");
    }
    const samples = new Uint16Array(width * height).map((_, at) =>
      bytes.readUIntLE(start + at * sampleBytes, sampleBytes),
    );
    if (samples.some((sample) => sample > peak))
      throw fault(`a sample does not fit the header's ${depth} bits`);
    pictures.push({ width, height, peak, samples });
    offset = start + frameBytes;
  } while (pictures.length < frames && offset < bytes.length);
  return pictures;
}
