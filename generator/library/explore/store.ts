import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { Device } from '../../../fpga/place.js';
import { formatJson } from '../../formats/json.js';
import { readUserBytes } from '../../formats/read-file.js';
import { TARGETS } from '../../hardware/hardware.js';
import { VERSION } from '../../package-root.js';
import { writeUserFile } from '../user-files.js';
import type { PointRequest } from './grid.js';
import { type Measure, MEASURES } from './report/sweep.js';

// Each point has a folder, named by a hash of all that decides its result. It is finished once it has a result.

export const JOB_FILE = 'job.json';
export const RESULT_FILE = 'result.json';
export const BUNDLE_FOLDER = 'core';

/** What is done at each point besides generating the core. */
export interface Steps {
  verify: boolean;
  synth: boolean;
  place: boolean;
  device?: Device;
  images: string[];
}

export interface PointJob {
  request: PointRequest;
  steps: Steps;
  /** Where the request's relative paths start. */
  cwd: string;
  timeLimit: number;
}

const pointResult = z.object({
  status: z.enum(['done', 'failed']),
  target: z.enum(TARGETS).optional(),
  problem: z.string().optional(),
  measures: z.partialRecord(z.enum(Object.keys(MEASURES) as Measure[]), z.number()),
});
export type PointResult = z.output<typeof pointResult>;

const digest = (content: string | Buffer): string => createHash('sha256').update(content).digest('hex');

/** Returns a function that names a job's folder. Files that the job names count by their content. */
export function folderNamer(): (job: PointJob) => string {
  const known = new Map<string, string>();
  const contentOf = (path: string): string => {
    const isFile = existsSync(path) && statSync(path).isFile();
    if (isFile && !known.has(path)) known.set(path, digest(readUserBytes(path, { truncate: true })));
    return known.get(path) ?? '';
  };
  return ({ request, steps }) => {
    const texts = [...Object.values(request), ...steps.images].filter((value) => typeof value === 'string');
    const options = Object.keys(request)
      .sort()
      .map((key) => [key, request[key]]);
    const contents = texts
      .flatMap((text) => [text, ...text.split(',')])
      .sort()
      .map(contentOf);
    return `points/${digest(JSON.stringify([VERSION, options, steps, contents])).slice(0, 12)}`;
  };
}

export function saveResult(folder: string, result: PointResult): void {
  writeUserFile(join(folder, RESULT_FILE), `${formatJson(result)}\n`);
}

/** Undefined if the point has not finished, or its result is damaged. */
export function loadResult(folder: string): PointResult | undefined {
  try {
    return pointResult.parse(JSON.parse(readFileSync(join(folder, RESULT_FILE), 'utf8')));
  } catch {
    return undefined;
  }
}
