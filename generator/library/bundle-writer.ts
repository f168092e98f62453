import { createHash } from 'node:crypto';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { type Progress, Refusal } from '../errors.js';
import type { BundleFiles } from '../hardware/hardware.js';
import { checkWritableFolder, writeFailure } from './user-files.js';

/** What dctgen wrote into a folder, in the format of `sha256sum`. Any other file there is the user's. */
const LEDGER = 'dctgen.sha256';
const LEDGER_LINE = /^([0-9a-f]{64}) {2}((?:[\w-][\w.-]*\/)*[\w-][\w.-]*)$/;

function digest(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex');
}

/** Undefined if nothing is there; empty for a folder or a link, which no digest matches. */
function digestOnDisk(path: string): string | undefined {
  const entry = lstatSync(path, { throwIfNoEntry: false });
  return entry && (entry.isFile() ? digest(readFileSync(path)) : '');
}

function foreignFile(dir: string, name: string): Refusal {
  return new Refusal(
    `${join(dir, name)} exists, and dctgen did not write it. Move it away, or choose another --out.`,
  );
}

function readLedger(dir: string): Map<string, string> {
  const present = digestOnDisk(join(dir, LEDGER));
  if (present === undefined) return new Map();
  const lines = present === '' ? [''] : readFileSync(join(dir, LEDGER), 'utf8').trimEnd().split(/\r?\n/);
  return new Map(
    lines.map((line) => {
      const match = LEDGER_LINE.exec(line);
      if (!match) throw foreignFile(dir, LEDGER);
      return [match[2], match[1]];
    }),
  );
}

/** The files that dctgen keeps in a folder. */
export function writtenFiles(dir: string): string[] {
  try {
    return [LEDGER, ...readLedger(dir).keys()];
  } catch {
    return [LEDGER];
  }
}

function unusedName(path: string): string {
  let candidate = `${path}.edited`;
  for (let copy = 2; existsSync(candidate); copy++) candidate = `${path}.edited${copy}`;
  return candidate;
}

/** Makes every move, or none. */
function moveAll(moves: [from: string, to: string][]): void {
  const done: [string, string][] = [];
  try {
    for (const [from, to] of moves) {
      mkdirSync(dirname(to), { recursive: true });
      renameSync(from, to);
      done.unshift([from, to]);
    }
  } catch (error) {
    for (const [from, to] of done) renameSync(to, from);
    throw error;
  }
}

function replaceFiles(dir: string, files: BundleFiles, keepOthers: boolean, progress: Progress): void {
  const written = readLedger(dir);
  const digests = new Map([
    ...(keepOthers ? written : []),
    ...Object.entries(files).map(([name, content]): [string, string] => [name, digest(content)]),
  ]);
  const incoming: BundleFiles = {
    [LEDGER]: [...digests].map(([name, hash]) => `${hash}  ${name}\n`).join(''),
  };
  const outgoing = existsSync(join(dir, LEDGER)) ? [LEDGER] : [];
  const edited: [string, string][] = [];
  for (const name of new Set([...Object.keys(files), ...(keepOthers ? [] : written.keys())])) {
    const present = digestOnDisk(join(dir, name));
    if (present !== undefined && present === digests.get(name)) continue;
    if (name in files) incoming[name] = files[name];
    if (present === undefined) continue;
    if (present === written.get(name)) outgoing.push(name);
    else if (name in files && written.has(name) && present !== '')
      edited.push([join(dir, name), unusedName(join(dir, name))]);
    else if (name in files) throw foreignFile(dir, name);
  }

  const created = mkdirSync(dir, { recursive: true });
  const staging = mkdtempSync(join(dir, '.dctgen-'));
  try {
    const names = Object.keys(incoming);
    names.forEach((name, index) => writeFileSync(join(staging, `new${index}`), incoming[name]));
    moveAll([
      ...outgoing.map((name, index): [string, string] => [join(dir, name), join(staging, `old${index}`)]),
      ...edited,
      ...names.map((name, index): [string, string] => [join(staging, `new${index}`), join(dir, name)]),
    ]);
  } catch (error) {
    if (created !== undefined) rmSync(created, { recursive: true });
    throw error;
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  for (const [from, to] of edited) progress(`${from} had been edited; that version is kept as ${to}`);
}

/**
 * Puts a bundle in a folder, whole or not at all. It replaces only files that dctgen wrote, and keeps a copy
 * of any that were edited since. With `keepOthers`, the files are an update and the rest of the bundle stays.
 */
export function writeBundle(
  dir: string,
  files: BundleFiles,
  progress: Progress,
  { keepOthers = false } = {},
): void {
  checkWritableFolder(dir);
  try {
    replaceFiles(dir, files, keepOthers, progress);
  } catch (error) {
    throw writeFailure(dir, error);
  }
}
