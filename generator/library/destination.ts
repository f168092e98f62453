import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Manifest } from '../bundle/manifest.js';
import { testbenchPath, VECTOR_PATHS } from '../bundle/port-layout.js';
import { Refusal } from '../errors.js';
import { writtenFiles } from './bundle-writer.js';
import { checkWritableFolder } from './user-files.js';

/** The files of a bundle, which no result may replace. */
export function bundleSources(dir: string, { top, files }: Manifest): string[] {
  const names = ['spec.json', 'manifest.json', ...files, testbenchPath(top), ...Object.values(VECTOR_PATHS)];
  return [...names, ...writtenFiles(dir)].map((name) => join(dir, name));
}

/** Refuses, before a long run, a result file that cannot be written or that is one of the run's `sources`. */
export function checkDestination(path: string | undefined, sources: string[]): void {
  if (path === undefined) return;
  const refuse = (cause: string): never => {
    throw new Refusal(`Cannot write ${path || 'a file with an empty name'}: ${cause}. Name another file.`);
  };
  const real = (file: string): string => (existsSync(file) ? realpathSync(file) : resolve(file));
  if (sources.some((source) => real(source) === real(path))) refuse('this run needs that file');
  if (existsSync(real(path)) && statSync(real(path)).isDirectory()) refuse('it is a folder');
  if (!existsSync(path)) checkWritableFolder(dirname(path));
}
