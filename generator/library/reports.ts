import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { VERDICTS } from '../../formal/finding.js';
import { YOSYS_SOURCES } from '../../fpga/yosys.js';
import { SIMULATORS } from '../../sim/simulator.js';
import type { Manifest } from '../bundle/manifest.js';
import type { Progress } from '../errors.js';
import { readUserText } from '../formats/read-file.js';
import { type BundleFiles, TARGETS } from '../hardware/hardware.js';
import { writeUserFile } from './user-files.js';

const usage = z.object({ used: z.int(), available: z.int() });

const savedSimulation = z.object({
  rtlHash: z.string(),
  simulator: z.enum(SIMULATORS),
  version: z.string(),
  passed: z.boolean(),
  vectors: z.int(),
  mismatchCount: z.int(),
  /** The first mismatch or the fault, in words. */
  problem: z.string().optional(),
});

const savedSynthesis = z.object({
  rtlHash: z.string(),
  target: z.enum(TARGETS),
  version: z.string(),
  yosys: z.enum(YOSYS_SOURCES),
  luts: z.int(),
  carries: z.int(),
  flipFlops: z.int(),
  rams: z.int(),
  lutRams: z.int(),
  dsps: z.int(),
  gates: z.int(),
  cells: z.record(z.string(), z.int()),
  placement: z
    .object({
      device: z.string(),
      version: z.string(),
      seed: z.int(),
      fits: z.boolean(),
      problem: z.string().optional(),
      fmax: z.number().optional(),
      logicCells: usage,
      rams: usage,
      dsps: usage.optional(),
      harnessCells: z.int(),
    })
    .optional(),
  asic: z
    .object({
      library: z.string(),
      area: z.number(),
      areaUnit: z.string().optional(),
      cells: z.int(),
      flipFlops: z.int(),
      memoryBits: z.int(),
      drivingCell: z.string(),
      loadFf: z.number(),
      criticalPathNs: z.number().optional(),
      pathStart: z.string().optional(),
      pathEnd: z.string().optional(),
      staVersion: z.string().optional(),
      timingProblem: z.string().optional(),
    })
    .optional(),
});

const savedProof = z.object({
  rtlHash: z.string(),
  version: z.string(),
  only: z.string().optional(),
  findings: z.array(
    z.object({ module: z.string(), claim: z.string(), verdict: z.enum(VERDICTS), detail: z.string() }),
  ),
  notProven: z.array(z.string()),
});

export type SavedProof = z.output<typeof savedProof>;
export type SavedSimulation = z.output<typeof savedSimulation>;
export type SavedSynthesis = z.output<typeof savedSynthesis>;

/** The latest result of each simulator, of each target and of a cell library. A stale one was run on other RTL. */
export interface Reports {
  simulations: (SavedSimulation & { stale: boolean })[];
  syntheses: (SavedSynthesis & { stale: boolean })[];
  proof?: SavedProof & { stale: boolean };
}

/** A bundle's RTL as it is on disk, in compile order. */
export function readRtl(dir: string, { files }: Pick<Manifest, 'files'>): BundleFiles {
  return Object.fromEntries(files.map((file) => [file, readUserText(join(dir, file))]));
}

export function rtlHash(rtl: BundleFiles): string {
  return createHash('sha256').update(Object.values(rtl).join('\0')).digest('hex');
}

const reportPath = (dir: string, name: string): string => join(dir, 'reports', `${name}.json`);

/** Absent and damaged reports alike count as none. */
function readSaved<T>(path: string, schema: z.ZodType<T>): T[] {
  try {
    return [schema.parse(JSON.parse(readFileSync(path, 'utf8')))];
  } catch {
    return [];
  }
}

/** What `simulate`, `synthesize` and `prove` saved in a bundle, held against `rtl`. */
export function readReports(dir: string, rtl: BundleFiles): Reports {
  const hash = rtlHash(rtl);
  const read = <T extends { rtlHash: string }>(
    name: string,
    schema: z.ZodType<T>,
  ): (T & { stale: boolean })[] =>
    readSaved(reportPath(dir, name), schema).map((saved) => ({ ...saved, stale: saved.rtlHash !== hash }));
  return {
    simulations: SIMULATORS.flatMap((simulator) => read(`sim-${simulator}`, savedSimulation)),
    syntheses: [...TARGETS, 'liberty'].flatMap((target) => read(`synth-${target}`, savedSynthesis)),
    proof: read('prove', savedProof)[0],
  };
}

/** A read-only bundle can still be simulated and synthesised, so a failure here only warns. */
function save(path: string, report: object, warn?: Progress): void {
  try {
    writeUserFile(path, `${JSON.stringify(report, null, 2)}\n`);
  } catch {
    warn?.(`Warning: cannot write ${path}, so this result is not saved in the bundle.`);
  }
}

export function saveSimulation(dir: string, report: SavedSimulation, warn?: Progress): void {
  save(reportPath(dir, `sim-${report.simulator}`), savedSimulation.parse(report), warn);
}

/** Whole, with its counterexamples. One kind of proof does not replace both kinds of the same RTL. */
export function saveProof(dir: string, report: SavedProof, warn?: Progress): void {
  const path = reportPath(dir, 'prove');
  const hasBoth = readSaved(path, savedProof).some(
    ({ rtlHash, only }) => rtlHash === report.rtlHash && !only,
  );
  if (!report.only || !hasBoth) save(path, report, warn);
}

/** An earlier placement of the same netlist is kept. */
export function saveSynthesis(dir: string, report: SavedSynthesis, warn?: Progress): void {
  const path = reportPath(dir, `synth-${report.asic ? 'liberty' : report.target}`);
  const earlier = readSaved(path, savedSynthesis).find(
    ({ rtlHash, version, dsps }) =>
      rtlHash === report.rtlHash && version === report.version && dsps === report.dsps,
  );
  save(path, savedSynthesis.parse({ ...report, placement: report.placement ?? earlier?.placement }), warn);
}
