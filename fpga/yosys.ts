import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { BundleFiles } from '../generator/hardware/hardware.js';
import { render } from '../generator/template.js';
import type { Job } from '../sim/job.js';
import { findTool, requireTool } from '../sim/tools.js';

export const YOSYS_SOURCES = ['path', 'embedded'] as const;
export type YosysSource = (typeof YOSYS_SOURCES)[number];

/** The Yosys asked for, or else the one on PATH, or else the embedded one. */
export function chooseYosys(wanted?: YosysSource): YosysSource {
  if (wanted === 'path') requireTool('yosys', 'use --yosys embedded');
  return wanted ?? (findTool('yosys') ? 'path' : 'embedded');
}

/** The files under names that can go into a script, where a space or a semicolon would be syntax. */
export function scriptSafe(files: BundleFiles): BundleFiles {
  return Object.fromEntries(
    Object.entries(files).map(([path, text]) => [path.replace(/[^\w.]/g, '_'), text]),
  );
}

/** From the `creator` of any JSON that Yosys writes. */
export const versionOf = (creator: string): string => creator.split(' ')[1];

/** Runs a script over `files`, which have no folders, and leaves what it writes in the job's folder. */
export async function runYosys(
  job: Job,
  source: YosysSource,
  files: BundleFiles,
  script: string[],
  failure = 'Yosys cannot synthesise the RTL',
): Promise<void> {
  const inputs = { ...files, 'script.ys': `${script.join('\n')}\n` };
  const args = ['-q', '-q', '-s', 'script.ys'];
  job.write(inputs);
  if (source === 'path') {
    await job.require(requireTool('yosys'), args, failure);
    return;
  }
  const module = pathToFileURL(createRequire(import.meta.url).resolve('@yowasp/yosys')).href;
  job.write({
    'yosys.mjs': render('fpga/embedded-yosys.mjs', {
      module: JSON.stringify(module),
      files: JSON.stringify(Object.keys(inputs)),
    }),
  });
  await job.require(process.execPath, ['yosys.mjs', ...args], failure);
}
