import { closeSync, openSync, readSync } from 'node:fs';
import { Refusal } from '../errors.js';

const MEBIBYTE = 2 ** 20;
const MAX_BYTES = 256 * MEBIBYTE;
const CHUNK_BYTES = 2 ** 16;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
};

/** A file that is read once, from its start, so that a pipe works. */
export interface UserFile {
  /** As the user wrote it. */
  name: string;
  /** Its first 64 KiB, to tell its format by. */
  head: Uint8Array;
  /** All of it, the head included. */
  chunks: Iterable<Uint8Array>;
}

function unreadable(path: string, cause: string): Refusal {
  return new Refusal(`Cannot read ${path || 'a file with an empty name'}: ${cause}.`);
}

function orRefuse<T>(path: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw unreadable(path, CAUSES[code] ?? message);
  }
}

/** Only the last chunk of a file is short, though a pipe gives less at a time. */
function nextChunk(descriptor: number): Uint8Array {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let filled = 0;
  for (let count = 1; count > 0 && filled < CHUNK_BYTES; filled += count) {
    count = readSync(descriptor, chunk, filled, CHUNK_BYTES - filled, null);
  }
  return chunk.subarray(0, filled);
}

/** The file is open until `use` returns. */
export function withUserFile<T>(path: string, use: (file: UserFile) => T): T {
  const descriptor = orRefuse(path, () => openSync(path, 'r'));
  const next = (): Uint8Array => orRefuse(path, () => nextChunk(descriptor));
  function* from(head: Uint8Array): Generator<Uint8Array> {
    for (let chunk = head; chunk.length > 0; chunk = next()) yield chunk;
  }
  try {
    const head = next();
    return use({ name: path, head, chunks: from(head) });
  } finally {
    closeSync(descriptor);
  }
}

/** A whole file in memory. With `truncate`, a huge one gives its start. */
export function wholeOf({ name, chunks }: UserFile, { truncate = false } = {}): Buffer {
  const read: Uint8Array[] = [];
  let total = 0;
  for (const chunk of chunks) {
    read.push(chunk);
    total += chunk.length;
    if (total <= MAX_BYTES) continue;
    if (truncate) break;
    throw unreadable(name, `it is larger than ${MAX_BYTES / MEBIBYTE} MiB`);
  }
  return Buffer.concat(read);
}

/** A user's file, or a Refusal that says why it cannot be read. */
export function readUserBytes(path: string, options: { truncate?: boolean } = {}): Buffer {
  return withUserFile(path, (file) => wholeOf(file, options));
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
