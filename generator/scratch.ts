import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Refusal } from './errors.js';

/** Small, so that the samples made of one chunk are garbage before the collector would promote them. */
const CHUNK_BYTES = 2 ** 13;

export function noScratchRoom(): Refusal {
  return new Refusal(`There is no room for scratch files in ${tmpdir()}. Set TMPDIR to a folder with more.`);
}

/** An error of the file system in writing a scratch file, as a Refusal; any other error as it is. */
export function scratchFailure(error: unknown): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (syscall === undefined) return error;
  return ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code ?? '')
    ? noScratchRoom()
    : new Refusal(`Cannot write a scratch file in ${tmpdir()}. Set TMPDIR to a writable folder.`);
}

/**
 * Bytes kept on disk. The file loses its name at once, so it goes however the process ends. That needs no signal
 * handler, which would hold up Ctrl-C during a long read.
 */
export class ScratchFile {
  length = 0;
  private readonly descriptor: number;

  constructor() {
    const path = join(tmpdir(), `dctgen-${randomUUID()}`);
    try {
      this.descriptor = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
    } catch (error) {
      throw scratchFailure(error);
    }
  }

  append(bytes: Uint8Array): void {
    try {
      for (let done = 0; done < bytes.length;)
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, this.length + done);
    } catch (error) {
      throw scratchFailure(error);
    }
    this.length += bytes.length;
  }

  /** Fills `buffer` from byte `start` on, and gives the part of it that the file reaches. */
  read(start: number, buffer: Uint8Array): Uint8Array {
    const bytes = buffer.subarray(0, this.length - start);
    if (readSync(this.descriptor, bytes, 0, bytes.length, start) < bytes.length)
      throw new Error('a scratch file is cut short');
    return bytes;
  }

  /** The whole file, in chunks of whole records. Each overwrites the last, since spent buffers are collected late. */
  *chunks(recordBytes = 1): Generator<Uint8Array> {
    const buffer = new Uint8Array(Math.ceil(CHUNK_BYTES / recordBytes) * recordBytes);
    for (let start = 0; start < this.length; start += buffer.length) yield this.read(start, buffer);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
