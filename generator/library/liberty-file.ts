import { gunzipSync } from 'node:zlib';
import { type CellLibrary, cellLibraryOf } from '../../fpga/liberty.js';
import { Refusal } from '../errors.js';
import { readUserBytes, textOf } from '../formats/read-file.js';

const MOST_UNPACKED_BYTES = 2 ** 28;

function readText(path: string): string {
  let bytes = readUserBytes(path);
  try {
    if (bytes[0] === 0x1f && bytes[1] === 0x8b)
      bytes = gunzipSync(bytes, { maxOutputLength: MOST_UNPACKED_BYTES });
  } catch {
    throw new Refusal(`Cannot unpack ${path}: it is damaged, cut short, or over 256 MiB unpacked.`);
  }
  try {
    return textOf(bytes, path).replace(/\r\n?/g, '\n');
  } catch {
    throw new Refusal(
      `${path} is not a Liberty file: it is not text. Give the .lib file, not a compiled .db.`,
    );
  }
}

/** A user's Liberty file, plain or gzipped. */
export function readLiberty(path: string): CellLibrary {
  return cellLibraryOf(readText(path), path);
}
