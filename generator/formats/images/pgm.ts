import { Refusal } from '../../errors.js';
import { checkPictureSize, type Plane } from './plane.js';

const COMMENT = /#[^\r\n]*/g;
const GAP = String.raw`(?:\s|#[^\r\n]*[\r\n])+`;
const HEADER = new RegExp(String.raw`^P([25])${GAP}(\d+)${GAP}(\d+)${GAP}(\d+)(?:#[^\r\n]*)?\s`);
const LONGEST_HEADER = 65536;

/** The first image of a binary (P5) or plain (P2) PGM. */
export function decodePgm(bytes: Buffer, source: string): Plane {
  const header = HEADER.exec(bytes.toString('latin1', 0, LONGEST_HEADER));
  if (!header) throw new Refusal(`${source} has no PGM header: P5 or P2, width, height and greatest value.`);
  const [form, width, height, peak] = header.slice(1).map(Number);
  checkPictureSize(source, width, height);
  if (peak < 1 || peak > 65535) {
    throw new Refusal(`${source} gives ${peak} as its greatest value; a PGM allows 1 to 65535.`);
  }

  const count = width * height;
  const sampleBytes = peak < 256 ? 1 : 2;
  let body = bytes.subarray(header[0].length);
  // A header written on Windows ends in CR LF, where the format has one white-space character.
  if (header[0].endsWith('\r') && body[0] === 0x0a && body.length > count * sampleBytes)
    body = body.subarray(1);
  const words = form === 2 ? (body.toString('latin1').replace(COMMENT, ' ').match(/\S+/g) ?? []) : undefined;
  const found = words?.length ?? Math.floor(body.length / sampleBytes);
  // Only a binary file may hold further images.
  if (found < count || (words && found > count)) {
    throw new Refusal(
      `${source} is ${width} × ${height}, which needs ${count} samples, and it has ${found}.`,
    );
  }
  const samples = new Uint16Array(count).map((_, at) => {
    const sample = words ? Number(words[at]) : body.readUIntBE(at * sampleBytes, sampleBytes);
    if (Number.isInteger(sample) && sample >= 0 && sample <= peak) return sample;
    const place = `row ${Math.floor(at / width) + 1}, column ${(at % width) + 1}`;
    throw new Refusal(
      `${source}, ${place}: the sample is not an integer from 0 to ${peak}, as the header says.`,
    );
  });
  return { width, height, peak, samples };
}
