import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { withCleanup } from '../../sim/cleanup.js';
import { Refusal } from '../errors.js';

const CAUSES: Record<string, string> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'part of its path is a file',
  EEXIST: 'part of its path is a file',
  EISDIR: 'it is a folder',
  ENOENT: 'nothing can be created there',
  ENAMETOOLONG: 'its name is too long',
};

/** A file system error as a Refusal; any other error as it is. */
export function writeFailure(path: string, error: unknown): unknown {
  const { code } = error as NodeJS.ErrnoException;
  return code === undefined
    ? error
    : new Refusal(`Cannot write ${path}: ${CAUSES[code] ?? code}. Choose another place.`);
}

/** Refuses, before any long work, a folder that cannot be written or made. It leaves nothing behind. */
export function checkWritableFolder(folder: string): void {
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
  try {
    rmdirSync(mkdtempSync(join(existing, '.dctgen-')));
  } catch (error) {
    throw writeFailure(folder, error);
  }
}

/** Renaming onto a device or a pipe would replace it. */
function isWrittenInPlace(path: string): boolean {
  return existsSync(path) && !statSync(path).isFile();
}

/** An empty file beside the one that `path` names or links to. */
function startReplacement(path: string): { temporary: string; finish(): void; discard(): void } {
  const target = existsSync(path) ? realpathSync(path) : path;
  checkWritableFolder(dirname(target));
  mkdirSync(dirname(target), { recursive: true });
  const temporary = `${target}.${process.pid}.part`;
  writeFileSync(temporary, '', { flag: 'wx' });
  return {
    temporary,
    finish: () => renameSync(temporary, target),
    discard: () => rmSync(temporary, { force: true }),
  };
}

/** Writes a file that the user named, whole or not at all. */
export function writeUserFile(path: string, content: string | Uint8Array): void {
  try {
    if (isWrittenInPlace(path)) return writeFileSync(path, content);
    const { temporary, finish, discard } = startReplacement(path);
    try {
      writeFileSync(temporary, content);
      finish();
    } finally {
      discard();
    }
  } catch (error) {
    throw writeFailure(path, error);
  }
}

/** `writeUserFile` for a file of any length. An interruption leaves no part of it. */
export async function streamUserFile(
  path: string,
  chunks: Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
): Promise<void> {
  try {
    if (isWrittenInPlace(path)) return await writeFile(path, chunks);
    const { temporary, finish, discard } = startReplacement(path);
    await withCleanup(discard, async () => {
      // r+ cannot make the file again once an interruption has removed it.
      await writeFile(temporary, chunks, { flag: 'r+' });
      finish();
    });
  } catch (error) {
    throw writeFailure(path, error);
  }
}
