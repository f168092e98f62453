import { createRequire } from 'node:module';
import { extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { withCleanup } from '../../../sim/cleanup.js';
import { errorLines } from '../../../sim/job.js';
import { PACKAGE_ROOT } from '../../package-root.js';
import { loadResult, saveResult } from './store.js';

const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** The command that runs one point, given its folder as one more argument. */
export function workerCommand(): string[] {
  const extension = extname(import.meta.url);
  const loader =
    extension === '.ts'
      ? ['--import', pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href]
      : [];
  return [
    process.execPath,
    ...loader,
    join(
      PACKAGE_ROOT,
      extension === '.ts' ? '' : 'dist',
      'generator',
      'library',
      'explore',
      `worker${extension}`,
    ),
  ];
}

/** A worker that crashes fails its point. One that is interrupted leaves it to be run again. */
export async function runWorker(folder: string): Promise<void> {
  const { execa } = await import('execa');
  const [program, ...args] = workerCommand();
  // withCleanup stops the worker. With execa's own listener too, each would leave the signal to the other.
  const options = { stdin: 'ignore', all: true, reject: false, cleanup: false } as const;
  const child = execa(program, [...args, folder], options);
  const { all, signal, exitCode } = await withCleanup(
    () => void child.kill('SIGTERM'),
    async () => await child,
  );
  if (loadResult(folder) || INTERRUPTS.includes(signal ?? '')) return;
  const cause = signal ? `${signal}, perhaps for lack of memory` : `exit status ${exitCode}`;
  saveResult(folder, {
    status: 'failed',
    problem: `The job ended with ${cause}.\n${errorLines(all ?? '')}`.trim(),
    measures: {},
  });
}

/** Works through the items in order, `width` at a time. */
export async function inParallel<T>(
  items: T[],
  width: number,
  work: (item: T) => Promise<void>,
): Promise<void> {
  const queue = items.values();
  const lane = async (): Promise<void> => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: Math.min(width, items.length) }, lane));
}
