import { closeSync, openSync, readSync } from 'node:fs';
import { Refusal } from '../errors.js';

const MEBIBYTE = 2 ** 20;
const MAX_BYTES = 256 * MEBIBYTE;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
};

/** Reads in chunks, so that a pipe works and an endless one stops at the limit. */
function readBounded(descriptor: number, truncate: boolean): Buffer {
  const chunk = Buffer.allocUnsafe(MEBIBYTE);
  const chunks: Buffer[] = [];
  for (let total = 0; total <= MAX_BYTES;) {
    const count = readSync(descriptor, chunk);
    if (count === 0) return Buffer.concat(chunks);
    chunks.push(Buffer.from(chunk.subarray(0, count)));
    total += count;
  }
  if (truncate) return Buffer.concat(chunks);
  throw new Error(`it is larger than ${MAX_BYTES / MEBIBYTE} MiB`);
}

/** A user's file, or a Refusal that says why it cannot be read. With `truncate`, a huge file gives its start. */
export function readUserBytes(path: string, { truncate = false } = {}): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return readBounded(descriptor, truncate);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new Refusal(`Cannot read ${path || 'a file with an empty name'}: ${CAUSES[code] ?? message}.`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** By the byte-order mark, or by the zero byte that UTF-16 puts beside every ASCII character. */
function encodingOf(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 4096);
  const zeros = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > head.length / 4) return 'utf-16le';
  return zeros(0) > head.length / 4 ? 'utf-16be' : 'utf-8';
}

function decode(bytes: Buffer): string | undefined {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // Digits are the same in every legacy code page, so a wrong guess can only garble a title.
    return encoding === 'utf-8' ? new TextDecoder('windows-1252').decode(bytes) : undefined;
  }
}

/** The text in a user's file: UTF-8, UTF-16 or a legacy code page, without its byte-order mark. */
export function textOf(bytes: Buffer, source: string): string {
  const text = decode(bytes);
  if (text === undefined || text.includes('\0')) {
    throw new Refusal(`${source} is not a text file. Save it as plain text or CSV, in UTF-8 or UTF-16.`);
  }
  const endOfFileMark = '\x1a';
  return text.endsWith(endOfFileMark) ? text.slice(0, -1) : text;
}

export function readUserText(path: string): string {
  return textOf(readUserBytes(path), path);
}
