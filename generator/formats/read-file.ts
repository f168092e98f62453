import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { Refusal } from '../errors.js';

const MEBIBYTE = 2 ** 20;
const MAX_BYTES = 256 * MEBIBYTE;
export const CHUNK_BYTES = 2 ** 16;
export const END_OF_FILE_MARK = '\x1a';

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

/** The same file, refused when it passes 256 MiB. With `truncate`, it ends there. */
export function bounded(file: UserFile, { truncate = false } = {}): UserFile {
  function* chunks(): Generator<Uint8Array> {
    let total = 0;
    for (const chunk of file.chunks) {
      yield chunk;
      total += chunk.length;
      if (total <= MAX_BYTES) continue;
      if (truncate) return;
      throw unreadable(file.name, `it is larger than ${MAX_BYTES / MEBIBYTE} MiB`);
    }
  }
  return { ...file, chunks: chunks() };
}

export function wholeOf(file: UserFile, options: { truncate?: boolean } = {}): Buffer {
  return Buffer.concat([...bounded(file, options).chunks]);
}

/** A user's file, or a Refusal that says why it cannot be read. */
export function readUserBytes(path: string, options: { truncate?: boolean } = {}): Buffer {
  return withUserFile(path, (file) => wholeOf(file, options));
}

/** By the byte-order mark, or by the zero byte that UTF-16 puts beside every ASCII character. */
export function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 4096);
  const zeros = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > head.length / 4) return 'utf-16le';
  return zeros(0) > head.length / 4 ? 'utf-16be' : 'utf-8';
}

/** Pieces that cut no character of UTF-8, so that each can be decoded alone. */
function* betweenCharacters(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let held: Uint8Array = new Uint8Array(0);
  for (const chunk of chunks) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const tail = Math.max(0, bytes.length - 3);
    const lead = bytes.subarray(tail).findLastIndex((byte) => byte >= 0xc0);
    const end = lead < 0 ? bytes.length : tail + lead;
    yield bytes.subarray(0, end);
    held = bytes.subarray(end);
  }
  yield held;
}

function* decodeUtf8(chunks: Iterable<Uint8Array>): Generator<string> {
  let decoder = new TextDecoder('utf-8', { fatal: true });
  for (const piece of betweenCharacters(chunks)) {
    // Digits are the same in every legacy code page, so a wrong guess can only garble a name.
    if (!isUtf8(piece)) decoder = new TextDecoder('windows-1252');
    yield decoder.decode(piece, { stream: true });
  }
}

/** A zero character stands for bytes that are not UTF-16. */
function* decodeUtf16(chunks: Iterable<Uint8Array>, encoding: string): Generator<string> {
  const decoder = new TextDecoder(encoding);
  for (const chunk of chunks) yield decoder.decode(chunk, { stream: true }).replace('\ufffd', '\0');
  if (decoder.decode() !== '') yield '\0';
}

/** The text in a user's file, piece by piece: UTF-8, UTF-16 or a legacy code page, without its byte-order mark. */
export function* textPieces({ name, head, chunks }: UserFile): Generator<string> {
  const encoding = encodingOf(head);
  let held = '';
  for (const piece of encoding === 'utf-8' ? decodeUtf8(chunks) : decodeUtf16(chunks, encoding)) {
    if (piece.includes('\0'))
      throw new Refusal(`${name} is not a text file. Save it as plain text or CSV, in UTF-8 or UTF-16.`);
    const text = held + piece;
    held = text.endsWith(END_OF_FILE_MARK) ? END_OF_FILE_MARK : '';
    yield text.slice(0, text.length - held.length);
  }
}

/** Bytes that are in memory already, as a file. */
export function fileOf(bytes: Uint8Array, name: string): UserFile {
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, index) =>
    bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
  );
  return { name, head: bytes.subarray(0, CHUNK_BYTES), chunks };
}

/** The first thousand bytes as text, for a look at their ASCII characters. */
export function startOf({ head }: UserFile): string {
  return new TextDecoder(encodingOf(head)).decode(head.subarray(0, 1000));
}

export function textOf(bytes: Uint8Array, source: string): string {
  return [...textPieces(fileOf(bytes, source))].join('');
}

export function readUserText(path: string): string {
  return textOf(readUserBytes(path), path);
}
