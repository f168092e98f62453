import { largest, type Matrix } from '../../math/matrix.js';
import type { Design } from '../../plan/design.js';
import { ownPacking } from '../../plan/packing.js';
import { beatsSpanned } from '../../plan/span.js';
import { render } from '../../template.js';
import type { Manifest } from '../manifest.js';
import { formText } from '../rate-words.js';
import { shownBound } from '../shown-bound.js';
import { basisPairs, basisPlot, heatMap, responsePlot } from './plots.js';
import { type Proof, proofTable } from './proofs.js';
import { timingDiagram } from './timing.js';

export type { Proof };

export const DATASHEET = 'datasheet.html';

/** One simulation or synthesis. A stale one was run on other RTL. */
export interface Result {
  check: string;
  tool: string;
  outcome: string;
  passed: boolean;
  stale: boolean;
}

export interface DatasheetRequest {
  manifest: Manifest;
  design: Design;
  inverse: boolean;
  shift: number;
  /** The command that makes the core again. */
  command: string;
  results: Result[];
  /** The latest run of `dctgen prove`. */
  proof?: Proof;
}

/** Manifest fields that have a place of their own on the page. */
const PLACED = [
  'generator',
  'transform',
  'description',
  'top',
  'files',
  'interface',
  'ports',
  'input',
  'output',
  'modes',
  'latency',
  'rate',
  'beatsSpanned',
  'errorBound',
  'cost',
  'stages',
  'parts',
  'target',
];

const MOST_PLOTTED_MODES = 4;

function figure(value: number): string {
  return value.toLocaleString('en-US', Number.isInteger(value) ? {} : { maximumSignificantDigits: 5 });
}

function isSquareTable(value: unknown): value is Matrix {
  return (
    Array.isArray(value) &&
    value.length > 0 &&
    value.every((row) => Array.isArray(row) && row.length === value.length)
  );
}

/** Each leaf under a manifest field, with its path in words. */
function leaves(path: string[], value: unknown): { name: string; value: unknown }[] {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
    return Object.entries(value).flatMap(([key, inner]) => leaves([...path, key], inner));
  }
  return [
    {
      name: path.map((key) => key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)).join(': '),
      value,
    },
  ];
}

/** Short values only; the manifest has the rest. */
function detailText(value: unknown): string | undefined {
  if (typeof value === 'number') return figure(value);
  if (typeof value === 'string' || typeof value === 'boolean') return String(value);
  const isShortList =
    Array.isArray(value) &&
    value.length > 0 &&
    value.length <= 16 &&
    value.every((item) => typeof item !== 'object');
  return isShortList ? value.map(detailText).join(', ') : undefined;
}

/** One self-contained HTML page. Every value goes through the template's escaping. */
export function datasheet({
  manifest,
  design,
  inverse,
  shift,
  command,
  results,
  proof,
}: DatasheetRequest): string {
  const { cost, input, output, description, stages, rate } = manifest;
  const details = Object.entries(manifest).flatMap(([key, value]) =>
    PLACED.includes(key) ? [] : leaves([key], value),
  );
  const modes = basisPairs(design, inverse, shift).slice(0, MOST_PLOTTED_MODES);
  const own = design.framing === 'tagged-blocks' ? manifest : ownPacking(design);
  const span = Math.min(1, 10 / (inverse ? own.input : own.output).lanes);
  const spansBeats =
    design.framing === 'vectors' ? beatsSpanned(design.plan) > 1 : design.framing === 'blocks';
  const busiest = largest(
    stages.map((stage) => stage.adders),
    1,
  );
  return render('datasheet.html', {
    manifest,
    command,
    results,
    proof: proof ? proofTable(proof) : false,
    warnings: description.warnings ?? [],
    notes: description.notes ?? [],
    headline: [
      { value: `${input.lanes} × ${input.width}`, name: 'input lanes × bits' },
      { value: `${output.lanes} × ${output.width}`, name: 'output lanes × bits' },
      ...(rate
        ? [
            {
              value: figure(rate.clocks),
              name: `clocks a ${design.framing === 'blocks' ? 'block' : 'vector'}`,
            },
          ]
        : []),
      { value: figure(manifest.latency), name: 'clocks of latency' },
      { value: figure(cost.adders), name: `adders, ${cost.depth} deep` },
      { value: figure(cost.registerBits), name: 'register bits' },
      ...(cost.multipliers ? [{ value: figure(cost.multipliers), name: 'hard multipliers' }] : []),
      ...(cost.memoryBits ? [{ value: figure(cost.memoryBits), name: 'memory bits' }] : []),
      { value: figure(shownBound(manifest.errorBound)), name: 'LSB error, at most' },
    ],
    form: rate ? formText(rate) : '',
    timing: timingDiagram(manifest, design.framing !== 'vectors'),
    stages: stages.map((stage) => ({
      ...stage,
      adders: `${figure(stage.adders)} ${stage.adders === 1 ? 'adder' : 'adders'}`,
      share: Math.round((100 * stage.adders) / busiest),
    })),
    bases: modes.map((pairs, mode) =>
      basisPlot(manifest.modes ? `in_type ${mode}: ${manifest.modes[mode]}` : '', pairs),
    ),
    response: spansBeats && modes.length === 1 && { ...responsePlot(modes[0], span), highest: figure(span) },
    heatMaps: details.flatMap(({ name, value }) =>
      name.startsWith('adjustment') && isSquareTable(value) ? [heatMap(name, value)] : [],
    ),
    details: details
      .map(({ name, value }) => ({ name, text: detailText(value) }))
      .filter(({ text }) => text !== undefined),
  });
}
