import { areaWords, conditionWords, pathWords } from '../../fpga/asic-words.js';
import type { Asic } from '../../fpga/standard-cells.js';
import { FABRICS } from '../../fpga/targets.js';
import { simulatorTitle } from '../../sim/play.js';
import { datasheet, DATASHEET, type Result } from '../bundle/datasheet/index.js';
import type { Progress } from '../errors.js';
import type { BundleFiles } from '../hardware/hardware.js';
import { regenerateCommand } from '../spec/identity.js';
import { writeBundle } from './bundle-writer.js';
import type { Bundle } from './bundle.js';
import { readReports, readRtl, type Reports } from './reports.js';

function counts(figures: Record<string, number>): string {
  return Object.entries(figures)
    .map(([name, count]) => `${count.toLocaleString('en-US')} ${name}`)
    .join(', ');
}

function asicResults(asic: Asic, yosysVersion: string, stale: boolean): Result[] {
  const path = pathWords(asic);
  const result = (check: string, tool: string, outcome: string): Result => ({
    check: `${check} in ${asic.library}`,
    tool,
    outcome,
    stale,
  });
  return [
    result('Cell area', `Yosys ${yosysVersion}`, areaWords(asic)),
    ...(path
      ? [result('Critical path', `OpenSTA ${asic.staVersion}`, `${path}. ${conditionWords(asic)}`)]
      : []),
    ...(asic.timingProblem
      ? [{ ...result('Critical path', 'OpenSTA', asic.timingProblem), passed: false }]
      : []),
  ];
}

function resultsOf({ simulations, syntheses }: Reports, unit: string): Result[] {
  return [
    ...simulations.map(({ simulator, version, passed, vectors, mismatchCount, problem, stale }) => ({
      check: 'Simulation',
      tool: `${simulatorTitle(simulator)} ${version}`,
      outcome: counts({ [unit]: vectors, mismatches: mismatchCount }) + (problem ? `. ${problem}` : ''),
      passed,
      stale,
    })),
    ...syntheses.flatMap(
      ({ target, version, luts, carries, flipFlops, rams, dsps, gates, placement, asic, stale }) => {
        if (asic) return asicResults(asic, version, stale);
        const area: Record<string, number> =
          target === 'gates'
            ? { gates, 'flip-flops': flipFlops }
            : { LUTs: luts, carries, 'flip-flops': flipFlops, RAMs: rams, DSPs: dsps };
        const synthesis = {
          check: `Area on ${FABRICS[target].title}`,
          tool: `Yosys ${version}`,
          outcome: counts(area),
          stale,
        };
        if (!placement) return [synthesis];
        const { device, fits, fmax, logicCells, problem } = placement;
        const outcome = fits
          ? `${fmax} MHz, in ${counts({ of: logicCells.used })} ${counts({ 'logic cells': logicCells.available })}`
          : (problem ?? 'It does not fit.');
        return [
          synthesis,
          {
            check: `Placed on ${device}`,
            tool: `nextpnr-ice40 ${placement.version}`,
            outcome,
            passed: fits,
            stale,
          },
        ];
      },
    ),
  ];
}

export function datasheetFile(
  { manifest, spec, design }: Omit<Bundle, 'dir'>,
  reports: Reports = { simulations: [], syntheses: [] },
): BundleFiles {
  const view = {
    inverse: spec.inverse === true,
    shift: Number(spec.shift ?? 0),
    command: regenerateCommand(spec),
  };
  const { proof } = reports;
  return {
    [DATASHEET]: datasheet({
      manifest,
      design,
      ...view,
      results: resultsOf(reports, manifest.rate ? 'beats' : 'vectors'),
      proof: proof && { ...proof, tool: `Yosys ${proof.version}`, rows: proof.findings },
    }),
  };
}

/** Shows a bundle's latest results in its datasheet. The results stand without it, so a failure only warns. */
export function refreshDatasheet(bundle: Bundle, warn: Progress = () => undefined): void {
  try {
    const { dir } = bundle;
    writeBundle(dir, datasheetFile(bundle, readReports(dir, readRtl(dir, bundle.manifest))), warn, {
      keepOthers: true,
    });
  } catch (error) {
    warn(`Warning: the datasheet was not updated. ${(error as Error).message}`);
  }
}
