import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { DEVICES } from '../../../fpga/place.js';
import { checkPlaceable } from '../../../fpga/synthesis.js';
import { DEFAULT_TIME_LIMIT } from '../../../sim/job.js';
import { chooseSimulator } from '../../../sim/play.js';
import { type Progress, Refusal } from '../../errors.js';
import { readPictures } from '../../formats/images/index.js';
import { formatJson } from '../../formats/json.js';
import { idleNote, parseOrRefuse, RIVAL_NOTE } from '../../messages.js';
import { hardwareOptions } from '../../spec/hardware-options.js';
import { openSpec } from '../../spec/open.js';
import { checkRequest, retargeted } from '../../spec/request.js';
import { writeBundle } from '../bundle-writer.js';
import { checkWritableFolder, writeUserFile } from '../user-files.js';
import { gridOf, type PointRequest } from './grid.js';
import { manifestIn, optionNotes } from './option-notes.js';
import { inParallel, runWorker, workerCommand } from './pool.js';
import { sweepCsv } from './report/csv.js';
import { sweepMakefile } from './report/makefile.js';
import { sweepPage } from './report/page.js';
import {
  AREAS,
  describeOptions,
  QUALITIES,
  rankSweep,
  SPEEDS,
  type Sweep,
  type SweepPoint,
} from './report/sweep.js';
import {
  BUNDLE_FOLDER,
  folderNamer,
  JOB_FILE,
  loadResult,
  type PointJob,
  type PointResult,
  RESULT_FILE,
} from './store.js';

export const PAGE_FILE = 'pareto.html';
const HEARTBEAT_SECONDS = 30;

export const exploreSettings = z.object({
  out: z
    .string()
    .min(1)
    .default('explore-out')
    .describe('The folder of the sweep; points already in it are not run again'),
  jobs: z.int().min(1).max(1024).optional().describe('Points at a time (default: one for each core)'),
  synth: z
    .boolean()
    .default(true)
    .describe('Measure area with Yosys; --no-synth counts adders only, and is much faster'),
  place: z.boolean().default(false).describe('Also place and route each ice40 point, for Fmax'),
  device: z.enum(DEVICES).optional().describe('The iCE40 of each ice40 point (default: hx8k)'),
  verify: z.boolean().default(false).describe('Also simulate each point against its golden model'),
  images: z.array(z.string()).optional().describe('Measure the BD-rate of codec cores on these images'),
  area: z
    .enum(AREAS)
    .optional()
    .describe('What counts as area (default: cells, which is logic plus flip-flops)'),
  quality: z
    .enum(QUALITIES)
    .optional()
    .describe('What counts as quality (default: the first that every point has)'),
  speed: z
    .enum(SPEEDS)
    .optional()
    .describe(
      'What counts as speed (default: throughput with --place, depth with a list for --max-depth, or else samplesPerAdderDelay)',
    ),
  makefile: z
    .boolean()
    .default(false)
    .describe('Run nothing: write a Makefile of the jobs, and gather those that have run'),
  retry: z.boolean().default(false).describe('Run the points that failed again'),
  timeLimit: z
    .number()
    .positive()
    .default(DEFAULT_TIME_LIMIT)
    .describe("Seconds after which a point's outside tools are stopped"),
});
type Settings = z.output<typeof exploreSettings>;

/** The settings, and any options of `generate`. An array is a list of values to sweep. */
export type ExploreRequest = z.input<typeof exploreSettings> & { [option: string]: unknown };

export interface Exploration extends Sweep {
  dir: string;
}

interface Task {
  job: PointJob;
  /** Relative to the sweep's folder. */
  folder: string;
  /** Why the request is refused, if that shows without a search. */
  refusal?: string;
}

async function refusalOf({ spec, ...options }: PointRequest): Promise<string | undefined> {
  try {
    if (spec === undefined) await checkRequest(options);
    else retargeted(openSpec(String(spec)).spec, options);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

async function checkSettings({
  out,
  synth,
  place,
  verify,
  images = [],
  area,
  quality,
  speed,
  makefile,
}: Settings): Promise<void> {
  const needsYosys = place ? '--place' : area && area !== 'adders' && `--area ${area}`;
  if (needsYosys && !synth)
    throw new Refusal(`${needsYosys} needs synthesis. Leave it out, or leave out --no-synth.`);
  if (!place && (speed === 'throughput' || area === 'logicCells'))
    throw new Refusal(
      `${speed === 'throughput' ? '--speed throughput' : '--area logicCells'} is measured by placing. Add --place.`,
    );
  if (quality === 'bdRate' && images.length === 0)
    throw new Refusal('--quality bdRate needs pictures. Add --images FILE.');
  checkWritableFolder(out);
  for (const image of images) await readPictures(image, 1);
  // A Makefile's jobs may run on machines that have other tools.
  if (place && !makefile) checkPlaceable('ice40');
  if (verify && !makefile) chooseSimulator();
}

function idleNotes({ device, synth, jobs, makefile }: Settings): string[] {
  return [
    ...idleNote(device !== undefined && !synth, '--device', '--no-synth maps no point to a device'),
    ...idleNote(jobs !== undefined && makefile, '--jobs', 'with --makefile, make -j sets the jobs'),
  ];
}

async function tasksOf(
  requests: PointRequest[],
  { verify, synth, place, device, images = [], timeLimit }: Settings,
): Promise<Task[]> {
  const folderOf = folderNamer();
  const tasks: Task[] = [];
  for (const request of requests) {
    const job = { request, steps: { verify, synth, place, device, images }, cwd: process.cwd(), timeLimit };
    tasks.push({ job, folder: folderOf(job), refusal: await refusalOf(request) });
  }
  if (tasks.every(({ refusal }) => refusal !== undefined)) throw new Refusal(tasks[0].refusal);
  return tasks;
}

/** A point's result, unless it is an older dctgen's band core, which has no distance from the exact core. */
function currentResult(dir: string, folder: string): PointResult | undefined {
  const result = loadResult(join(dir, folder));
  if (result?.status !== 'done' || result.measures.approximationBound !== undefined) return result;
  const manifest = manifestIn(dir, `${folder}/${BUNDLE_FOLDER}`);
  return manifest?.adjustment && manifest.approximationBound === undefined ? undefined : result;
}

function pointOf({ job: { request }, folder, refusal }: Task, index: number, dir: string): SweepPoint {
  const result =
    refusal === undefined ? currentResult(dir, folder) : ({ status: 'failed', problem: refusal } as const);
  const { data: asked = hardwareOptions.shape.target.parse(undefined) } =
    hardwareOptions.shape.target.safeParse(request.target);
  return {
    number: index + 1,
    request,
    status: 'pending',
    measures: {},
    target: asked,
    ...result,
    ...(result?.status === 'done' && { bundle: `${folder}/${BUNDLE_FOLDER}` }),
    pareto: false,
  };
}

const isComparison = (note: string): boolean => note.includes(`: ${RIVAL_NOTE}`);

/** Collects the results so far, and writes the reports. Like a bundle's files, they replace none of the user's. */
function gather(tasks: Task[], settings: Settings, progress: Progress): Sweep {
  const points = tasks.map((task, index) => pointOf(task, index, settings.out));
  const sweep = {
    ...rankSweep(points, settings),
    comparisons: optionNotes(points, settings.out).filter(isComparison),
  };
  const folders = tasks.filter(({ refusal }) => refusal === undefined).map(({ folder }) => folder);
  const files = {
    'results.csv': sweepCsv(sweep),
    'results.json': `${formatJson(sweep)}\n`,
    [PAGE_FILE]: sweepPage(sweep),
    ...(settings.makefile && { Makefile: sweepMakefile(workerCommand(), folders) }),
  };
  writeBundle(settings.out, files, progress, { keepOthers: true });
  return sweep;
}

async function runTasks(
  open: Task[],
  varied: string[],
  settings: Settings,
  progress: Progress,
): Promise<void> {
  const name = ({ job }: Task): string => describeOptions(job.request, varied) || 'the one point';
  const running = new Set<Task>();
  let finished = 0;
  const report = (text: string): void => progress(`[${finished}/${open.length}] ${text}`);
  const heartbeat = setInterval(
    () => report(`Running ${[...running].map(name).join('; ')}`),
    HEARTBEAT_SECONDS * 1000,
  );
  try {
    await inParallel(open, settings.jobs ?? availableParallelism(), async (task) => {
      const folder = resolve(settings.out, task.folder);
      running.add(task);
      await runWorker(folder);
      running.delete(task);
      finished++;
      report(`${name(task)}: ${loadResult(folder)?.status ?? 'interrupted'}`);
    });
  } finally {
    clearInterval(heartbeat);
  }
}

/** Generates and measures every combination of the listed options, and finds the Pareto front. */
export async function explore(
  request: ExploreRequest,
  progress: Progress = () => undefined,
): Promise<Exploration> {
  const settings = parseOrRefuse(exploreSettings, request);
  const { out: dir, retry } = settings;
  const lists = Object.entries(request).filter(([key]) => !Object.hasOwn(exploreSettings.shape, key));
  await checkSettings(settings);
  const tasks = await tasksOf(gridOf(Object.fromEntries(lists)), settings);
  for (const note of idleNotes(settings)) progress(`Note: ${note}`);

  const before = gather(tasks, settings, progress);
  const open = tasks.filter(({ refusal }, index) => {
    const { status } = before.points[index];
    return refusal === undefined && (status === 'pending' || (retry && status === 'failed'));
  });
  for (const { folder, job } of open) {
    rmSync(join(dir, folder, RESULT_FILE), { force: true });
    writeUserFile(join(dir, folder, JOB_FILE), `${formatJson(job)}\n`);
  }
  if (!settings.makefile) {
    progress(`${tasks.length} points, ${open.length} to run`);
    await runTasks(open, before.varied, settings, progress);
  }
  const sweep = gather(tasks, settings, progress);
  for (const note of optionNotes(sweep.points, dir)) if (!isComparison(note)) progress(`Note: ${note}`);
  for (const goal of ['area', 'quality', 'speed'] as const) {
    for (const [target, axes] of Object.entries(sweep.axes)) {
      const wanted = settings[goal];
      if (wanted && axes[goal] !== wanted && axes[goal] !== 'worstError')
        progress(`Note: no ${target} point has ${wanted}, so ${goal} is ${axes[goal]}.`);
    }
  }
  return { dir, ...sweep };
}
