import { Refusal } from '../../errors.js';
import { readUserBytes } from '../read-file.js';
import { decodePgm } from './pgm.js';
import type { Plane } from './plane.js';
import { decodePng } from './png.js';
import { decodeY4m } from './y4m.js';

/** The luma of an image, or of a video's first frames. The format is told by content, not by name. */
export async function decodePictures(bytes: Buffer, source: string, frames: number): Promise<Plane[]> {
  if (bytes.length === 0) throw new Refusal(`${source} is empty.`);
  const start = bytes.toString('latin1', 0, 16);
  if (start.startsWith('\x89PNG')) return [await decodePng(bytes, source)];
  if (/^P[25][\s#]/.test(start)) return [decodePgm(bytes, source)];
  if (/^\xef\xbb\xbfP2\s/.test(start)) return [decodePgm(bytes.subarray(3), source)];
  if (start.startsWith('YUV4MPEG2')) return decodeY4m(bytes, source, frames);
  throw new Refusal(
    `${source} is not a PNG, PGM or Y4M file. ` +
      'Convert other formats first, for example with: ffmpeg -i INPUT picture.png',
  );
}

export function readPictures(path: string, frames: number): Promise<Plane[]> {
  return decodePictures(readUserBytes(path, { truncate: true }), path, frames);
}
