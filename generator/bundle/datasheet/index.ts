import type { Bus } from '../../hardware/hardware.js';
import type { Design } from '../../plan/design.js';
import { type Coding, zeroCode } from '../../plan/sample-format.js';
import { render } from '../../template.js';
import { accuracyRows, cellRows, memoryRows } from '../figure-words.js';
import type { Manifest } from '../manifest.js';
import { portLayoutOf } from '../port-layout.js';
import { formText } from '../rate-words.js';
import { dataflowOf } from './dataflow.js';
import { bandMatrices, detailRows } from './details.js';
import { figure } from './figure.js';
import { heatMap, vectorPlots } from './plots.js';
import { type Proof, proofTable } from './proofs.js';
import { resetChart } from './reset-timing.js';
import { largestSide } from './schedule.js';
import { type Throughput, throughputOf } from './throughput.js';
import { basisTiles } from './tiles.js';
import { timingChart } from './timing.js';
import { waveform } from './waveform.js';

export type { Proof };

export const DATASHEET = 'datasheet.html';

/** One simulation or synthesis. A stale one was run on other RTL. */
export interface Result {
  check: string;
  tool: string;
  outcome: string;
  /** Absent for a measurement, which has no target to meet. */
  passed?: boolean;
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

function headline(
  { manifest, design }: DatasheetRequest,
  throughput: Throughput,
): { value: string; name: string }[] {
  const { cost, input, output, latency } = manifest;
  const side = design.framing === 'tagged-blocks' && largestSide(design);
  const count = (value: number | undefined, noun: string, tail = ''): { value: string; name: string } =>
    value === undefined
      ? { value: '–', name: `${noun}s: not recorded` }
      : { value: figure(value), name: `${noun}${value === 1 ? '' : 's'}${tail}` };
  return [
    { value: `${input.lanes} × ${input.width}`, name: 'input lanes × bits' },
    { value: `${output.lanes} × ${output.width}`, name: 'output lanes × bits' },
    throughput,
    count(latency, 'clock', ` of latency${side ? `, ${side} × ${side}` : ''}`),
    count(cost.adders, 'adder', `, ${cost.depth} deep`),
    count(cost.multipliers, 'multiplier', ' written as *'),
    count(cost.registerBits, 'register bit'),
    count(cost.memoryBits, 'memory bit'),
  ];
}

function codingText(coding: Coding): string {
  if (coding.format === 'offset') return `offset binary: the value is the code minus ${zeroCode(coding)}`;
  return coding.format === 'unsigned' ? 'unsigned' : "two's complement";
}

/** Where a lane lies on a port, and what its bits stand for. */
function laneText(bus: Bus, { width: pitch }: Bus): string {
  return `bits [i*${pitch} +: ${bus.width}], ${codingText(bus)}`;
}

/** One self-contained HTML page. Every value goes through the template's escaping. */
export function datasheet(request: DatasheetRequest): string {
  const { manifest, design, inverse, shift, command, results, proof } = request;
  const { input, output, description, rate } = manifest;
  const throughput = throughputOf(manifest, design);
  const [timing, reset] = [timingChart(manifest, design), resetChart(manifest)];
  const layout = portLayoutOf(manifest);
  const figures = [
    { name: 'throughput', text: throughput.text },
    ...accuracyRows(manifest),
    ...cellRows(manifest),
    ...memoryRows(manifest),
  ];
  return render('datasheet.html', {
    manifest,
    command,
    results: results.map((result) => ({
      ...result,
      passed: result.passed === true,
      failed: result.passed === false,
    })),
    proof: !!proof && proofTable(proof),
    warnings: description.warnings ?? [],
    notes: description.notes ?? [],
    headline: headline(request, throughput),
    figures,
    lanes: { input: laneText(input, layout.input), output: laneText(output, layout.output) },
    timing: !!timing && waveform(timing),
    reset: !!reset && waveform(reset),
    dataflow: dataflowOf(manifest),
    form: rate ? formText(rate) : '',
    ...(design.framing === 'vectors'
      ? { ...vectorPlots(design, inverse, shift), tiles: false }
      : {
          basis: false,
          response: false,
          tiles: {
            ...basisTiles(design, inverse),
            staysExact: !!manifest.adjustment && design.framing === 'tagged-blocks',
          },
        }),
    heatMaps: bandMatrices(manifest).map(heatMap),
    details: detailRows(manifest),
  });
}
