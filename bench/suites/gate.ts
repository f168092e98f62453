import { basename } from 'node:path';
import { FOLDING_FABRICS } from '../../generator/hardware/fabric.js';
import { sequenced } from '../../generator/hardware/sequenced/search.js';
import { designGate, type DesignGateRequest } from '../../generator/library/design-gate.js';
import type { VectorDesign } from '../../generator/plan/design.js';
import type { Request } from '../../generator/spec/request-types.js';
import { designOf } from '../../generator/spec/spec.js';
import { benchImages, NO_IMAGES } from '../block-coding.js';
import { type Cell, inTurn, markdownTable } from '../markdown.js';
import { measureCore } from '../measure.js';

// The experiment of section 5 of "Fast DCT+": the DCT, the ADST and a self-loop of 1.5, on rows of 32.
const CORE = { size: 32, update: ['none', 'loop:0:2', 'loop:0:1.5'] };
const KEEP = 16;

async function qualityRow(image: string, options: Partial<DesignGateRequest>): Promise<Cell[]> {
  const { keep = KEEP, predict = 'none', gateForm = 'changed' } = options;
  const { points, chosen } = await designGate({ image, ...CORE, keep, predict, gateForm });
  const at = (share: number): string =>
    points.find(({ pruned }) => Math.abs(pruned - share) < 0.02)?.psnr.toFixed(1) ?? '';
  const rows = predict === 'left' ? 'Residuals' : 'Pixels';
  return [
    rows,
    keep,
    `\`${gateForm}\``,
    ...[0.25, 0.5, 0.75, 1].map(at),
    `${(100 * (chosen?.pruned ?? 0)).toFixed(0)}%`,
  ];
}

/** The fewest clocks in which one sequenced unit does a vector, with as wide a multiplier as that takes. */
function clocksOf(design: VectorDesign): number | undefined {
  const surroundings = (clocks: number): number => 1e6 * clocks;
  return sequenced(design, { clocks: 2 ** 20, fabric: FOLDING_FABRICS.ice40, surroundings })?.clocks;
}

async function costRow([label, options]: [string, object]): Promise<Cell[]> {
  const request = { transform: 'dctplus', ...CORE, inputWidth: 9, ...options } as Request;
  const { manifest, spec, synthesis } = await measureCore(request);
  const clocks = manifest.rate ? undefined : clocksOf(designOf(spec) as VectorDesign);
  return [label, manifest.cost.adders, synthesis.luts, synthesis.flipFlops, clocks];
}

export async function run(): Promise<string> {
  const image = benchImages().find((file) => basename(file).startsWith('camera')) ?? benchImages()[0];
  if (!image) return NO_IMAGES;
  const cases: Partial<DesignGateRequest>[] = [
    { gateForm: 'path' },
    {},
    { predict: 'left', gateForm: 'path' },
    { predict: 'left' },
    { predict: 'left', keep: 8 },
    { predict: 'left', keep: 24 },
  ];
  const gate = (await designGate({ image, ...CORE, keep: KEEP, predict: 'left' })).chosen?.threshold;
  const cores: [string, object][] = [
    ['Exact', {}],
    [`\`--keep ${KEEP}\``, { keep: KEEP }],
    [`\`--keep ${KEEP} --gate ${gate}\``, { keep: KEEP, gate }],
    ['Exact, `--lanes 32`: 3 clocks a vector', { lanes: 32 }],
  ];
  return [
    `On ${basename(image)}.`,
    markdownTable(
      ['Vectors', '`--keep`', '`--gate-form`', '25% pruned', '50%', '75%', 'All', 'Pruned at 40 dB'],
      await inTurn(cases, (options) => qualityRow(image, options)),
    ),
    markdownTable(
      ['Core', 'Adders', 'LUTs', 'Flip-flops', 'Clocks if sequenced'],
      await inTurn(cores, costRow),
    ),
  ].join('\n\n');
}
