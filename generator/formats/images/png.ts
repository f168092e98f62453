import { inflateSync } from 'node:zlib';
import { Refusal } from '../../errors.js';
import { checkPictureSize, type Plane } from './plane.js';

/** What pngjs returns: RGBA at the file's own depth, except that a palette is 8 bits. */
interface Decoded {
  depth: number;
  palette: boolean;
  /** The one colour that is transparent, which pngjs has replaced by zeros. */
  transColor?: number[];
  data: ArrayLike<number>;
}

const SIGNATURE_BYTES = 8;
/** By colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];

/** The compressed pixels, and where the last chunk ends. */
function walkChunks(bytes: Buffer): { pixels: Buffer; end: number } | undefined {
  const parts: Buffer[] = [];
  for (let at = SIGNATURE_BYTES; at + 12 <= bytes.length;) {
    const [length, type] = [bytes.readUInt32BE(at), bytes.toString('latin1', at + 4, at + 8)];
    if (type === 'IDAT') parts.push(bytes.subarray(at + 8, at + 8 + length));
    at += length + 12;
    if (type === 'IEND' && parts.length > 0) return { pixels: Buffer.concat(parts), end: at };
  }
  return undefined;
}

/** pngjs fills missing rows with whatever is in memory, so they are counted here. */
function hasAllRows(bytes: Buffer, pixels: Buffer, width: number, height: number): boolean {
  const needed = height * (1 + Math.ceil((width * bytes[24] * CHANNELS[bytes[25]]) / 8));
  // Interlacing adds less than four bytes a row, and a few more.
  return inflateSync(pixels, { maxOutputLength: needed + 4 * height + 64 }).length >= needed;
}

/** The BT.601 luma of a PNG of any colour type and depth. Transparency is ignored. */
export async function decodePng(bytes: Buffer, source: string): Promise<Plane> {
  const { PNG } = await import('pngjs');
  const damaged = (cause: string): Refusal =>
    new Refusal(`${source} is a damaged PNG (${cause}). Save it again.`);
  const chunks = walkChunks(bytes);
  if (!chunks) throw damaged('it is cut short');
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  checkPictureSize(source, width, height);
  let png: Decoded | false;
  try {
    // Viewers ignore whatever follows the last chunk; pngjs does not.
    png =
      hasAllRows(bytes, chunks.pixels, width, height) &&
      PNG.sync.read(bytes.subarray(0, chunks.end), { skipRescale: true });
  } catch {
    throw damaged('its data or a checksum is wrong');
  }
  if (!png) throw damaged('rows are missing');
  const { data, transColor } = png;
  const samples = new Uint16Array(width * height).map((_, pixel) => {
    const keyed = transColor && data[4 * pixel + 3] === 0;
    const channel = (index: number): number =>
      keyed ? transColor[index % transColor.length] : data[4 * pixel + index];
    return Math.round(0.299 * channel(0) + 0.587 * channel(1) + 0.114 * channel(2));
  });
  return { width, height, peak: png.palette ? 255 : 2 ** png.depth - 1, samples };
}
