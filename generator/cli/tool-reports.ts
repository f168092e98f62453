import { areaWords, conditionWords, pathWords } from '../../fpga/asic-words.js';
import type { Placement, Usage } from '../../fpga/place.js';
import type { Asic } from '../../fpga/standard-cells.js';
import { FABRICS } from '../../fpga/targets.js';
import { simulatorTitle } from '../../sim/play.js';
import { installCommand } from '../../sim/tools.js';
import { problemsOf } from '../../sim/transcript.js';
import type { SimulationReport } from '../library/simulate.js';
import { isComplete, type SynthesisReport } from '../library/synthesize.js';
import type { Outcome } from './command.js';
import { textTable } from './text-table.js';

const counted = (count: number, one: string, many: string): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;

/** The verdict, without the output vectors: those go to `--output`. */
export function simulationOutcome(report: SimulationReport): Outcome {
  const { top, passed, simulator, version, vectors, mismatchCount, mismatches } = report;
  const verdict =
    `${passed ? 'PASS' : 'FAIL'}: ${top} ${passed ? 'matches' : 'does not match'} the golden model in ` +
    `${simulatorTitle(simulator)} ${version}: ${counted(vectors, 'vector', 'vectors')}, ` +
    `${counted(mismatchCount, 'mismatch', 'mismatches')}.`;
  const byName = new Map<string, number>();
  for (const { name, outputBeats } of report.runs) {
    const kind = name.replace(/-\d+$/, '');
    byName.set(kind, (byName.get(kind) ?? 0) + outputBeats);
  }
  const unlisted = mismatchCount - mismatches.length;
  const details = passed
    ? [[...byName].map(([name, count]) => `${name} ${count.toLocaleString('en-US')}`).join(', ')]
    : [
        ...problemsOf(report),
        ...(unlisted > 0
          ? [`${counted(unlisted, 'more mismatch is', 'more mismatches are')} not listed.`]
          : []),
        'Vectors count from 1 and lanes from 0. To see the signals, add --waveform FILE.vcd to "dctgen sim".',
      ];
  const text = [verdict, ...details.map((line) => `  ${line}`)].join('\n');
  return {
    json: { ...report, outputs: undefined, runs: report.runs.map((run) => ({ ...run, output: undefined })) },
    text: report.rate
      ? text.replace(/\bvector(?=s?\b)/g, 'beat').replace('Vectors count', 'Beats count')
      : text,
    failed: !passed,
  };
}

function placementText({
  device,
  version,
  fits,
  problem,
  fmax,
  logicCells,
  rams,
  dsps,
  harnessCells,
}: Placement): string {
  const share = ({ used, available }: Usage): string =>
    `${used.toLocaleString('en-US')} of ${available.toLocaleString('en-US')} (${Math.round((100 * used) / available)}%)`;
  return [
    fits
      ? `Placed and routed on an ${device} by nextpnr-ice40 ${version}: Fmax ${fmax} MHz`
      : `FAIL: the core does not fit an ${device} (nextpnr-ice40 ${version}). ${problem}`,
    `  Logic cells  ${share(logicCells)}, with ${harnessCells.toLocaleString('en-US')} for the harness`,
    `  Block RAMs   ${share(rams)}`,
    ...(dsps ? [`  Multipliers  ${share(dsps)}`] : []),
  ].join('\n');
}

function asicLines(asic: Asic): string[] {
  const path = pathWords(asic);
  const timing = path
    ? `${path} (OpenSTA ${asic.staVersion})`
    : asic.timingProblem
      ? `FAIL: ${asic.timingProblem}`
      : `not measured: OpenSTA (sta) is not on PATH. To get it: ${installCommand('sta')}`;
  return [`  Cell area      ${areaWords(asic)}`, `  Critical path  ${timing}`, `  ${conditionWords(asic)}`];
}

export function synthesisOutcome(report: SynthesisReport): Outcome {
  const { top, target, version, yosys, placement, asic } = report;
  const tool = `${yosys === 'embedded' ? 'the embedded ' : ''}Yosys ${version}`;
  if (asic)
    return {
      json: report,
      text: [`${top} in ${asic.library}, by ${tool}:`, ...asicLines(asic)].join('\n'),
      failed: !isComplete(report),
    };
  const figures: [string, number][] =
    target === 'gates'
      ? [
          ['Gates', report.gates],
          ['Flip-flops', report.flipFlops],
        ]
      : [
          ['LUTs', report.luts],
          ['Carries', report.carries],
          ['Flip-flops', report.flipFlops],
          ['RAMs', report.rams],
          ['DSPs', report.dsps],
        ];
  if (report.lutRams > 0) figures.push(['LUT RAMs', report.lutRams]);
  const table = textTable([figures.map(([name]) => name), figures.map(([, count]) => count)]);
  return {
    json: report,
    text: [
      `${top} on ${FABRICS[target].title}, by ${tool}:`,
      table.replace(/^/gm, '  '),
      ...(placement ? [placementText(placement)] : []),
    ].join('\n'),
    failed: !isComplete(report),
  };
}
