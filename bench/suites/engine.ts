import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ENGINE_LANES, ENGINE_SIZES } from '../../generator/families/codec/engine-options.js';
import { roundTripError } from '../../generator/families/codec/round-trip.js';
import { readBlockFile } from '../../generator/formats/block-file.js';
import { generate } from '../../generator/library/generate.js';
import { simulate, type SimulationRun } from '../../generator/library/simulate.js';
import { type Matrix, range, sum } from '../../generator/math/matrix.js';
import type { TaggedBlockDesign } from '../../generator/plan/design.js';
import { area, type BlockShape, shapeName } from '../../generator/plan/engine/shape.js';
import { type Engine, packBlock } from '../../generator/plan/engine/stream.js';
import { resolveRequest } from '../../generator/spec/request.js';
import { designOf, type Spec } from '../../generator/spec/spec.js';
import { problemsOf } from '../../sim/transcript.js';
import { inTurn, markdownTable } from '../markdown.js';

/** 3840 × 2160 at 60 frames a second in 4:2:0, in millions. */
const UHD_SAMPLES = (3840 * 2160 * 60 * 1.5) / 1e6;
const STREAMS = 'vvc-streams.jsonl.gz';

const engineOf = (spec: Spec): Engine => designOf(spec) as TaggedBlockDesign;

/** Timing does not depend on the samples, so they are zero. */
function steadyRun(shapes: BlockShape[], lanes: number): SimulationRun {
  const input = shapes.flatMap((shape) => packBlock(shape, [], lanes, 'rows'));
  return { input, expected: { beats: input, errors: 0 }, steady: true };
}

/** A run of each shape whose sides are at least 4 and the lane count, long enough to fill the buffer. */
function equalRuns({ shapes, lanes }: Engine): BlockShape[][] {
  return shapes
    .filter(({ width, height }) => Math.min(width, height) >= Math.max(4, lanes))
    .map((shape) => range(Math.max(6, (128 * lanes) / area(shape))).map(() => shape));
}

async function rates(lanes: number, stream: BlockShape[]): Promise<(string | number)[]> {
  const dir = mkdtempSync(join(tmpdir(), 'dctgen-bench-'));
  try {
    const { spec, manifest } = await generate({
      transform: 'mts2d',
      inverse: true,
      lanes,
      effort: 0,
      out: dir,
    });
    const equal = equalRuns(engineOf(spec));
    const report = await simulate(dir, {
      runs: [stream, ...equal].map((shapes) => steadyRun(shapes, lanes)),
    });
    if (!report.passed) throw new Error(problemsOf(report).join('\n'));
    const [real, ...runs] = report.runs;
    const sustained = runs.map(({ outputBeats, clocks, latency }) => outputBeats / (clocks - latency));
    const slowest = Math.min(...sustained);
    const rate = sum(stream.map(area)) / real.clocks;
    const worst = slowest < 1 ? ` (${shapeName(equal[sustained.indexOf(slowest)][0])})` : '';
    return [
      lanes,
      (slowest * lanes).toFixed(2) + worst,
      rate,
      rate / lanes,
      Math.ceil(UHD_SAMPLES / rate),
      manifest.latency,
    ];
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}

async function roundTrips(): Promise<string> {
  const { arithmetic } = engineOf(await resolveRequest({ transform: 'mts2d', theta: 5 }));
  const rows = ENGINE_SIZES.band.map((size) => {
    const error = (type: 'dct2' | 'dst7', adjustments?: Matrix[]): string => {
      const { rms, max } = roundTripError(
        { bitDepth: 10, adjustments },
        { width: size, height: size, horizontal: type, vertical: type },
      );
      return `${rms.toFixed(2)} / ${max}`;
    };
    return [
      `${size} × ${size}`,
      error('dct2'),
      size < 64 ? error('dst7') : '',
      error('dst7', arithmetic.adjustments),
    ];
  });
  return markdownTable(['RMS / largest', 'DCT-II', 'Exact DST-VII', 'DST-VII, θ = 5'], rows);
}

/** The 2-D engine's throughput and round-trip error. */
export async function run(): Promise<string> {
  const folder = process.env.DCTGEN_VECTORS;
  if (!folder) throw new Error(`Set DCTGEN_VECTORS to the folder that holds ${STREAMS}.`);
  const stream = await readBlockFile(join(folder, STREAMS));
  return [
    markdownTable(
      ['Lanes', 'Equal blocks, slowest', 'Real streams', 'Of the lanes', 'MHz for 4K60', 'Latency'],
      await inTurn(ENGINE_LANES, (lanes) => rates(lanes, stream)),
    ),
    await roundTrips(),
  ].join('\n\n');
}
