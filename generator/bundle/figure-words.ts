import type { Cost } from '../hardware/hardware.js';
import type { Approximation } from '../plan/approximation.js';
import { amount, figure } from './datasheet/figure.js';
import type { Manifest } from './manifest.js';
import { shownBound } from './shown-bound.js';

// A core's error and cost in words, for the summary and the datasheet. An older manifest gets what its fields allow.

/** A figure with what it is measured against. `name` is a word or two in lower case. */
export interface FigureRow {
  name: string;
  text: string;
}

/** A graph's basis that leaves less than this share off the diagonal is its eigenvectors. */
const EXACT_BASIS = 1e-6;

const isEngine = ({ transform }: Manifest): boolean => transform === 'mts2d';

const REFERENCES: Record<Approximation['approximation']['reference'], string> = {
  vvc: "VVC's exact transform",
  true: "the true transform at the core's scale",
  'vvc and true': "VVC's exact transform (the true one along a side of 64)",
};

/** What `errorBound` is measured against, to follow "from". */
function errorReference(manifest: Manifest): string {
  const { adjustment, bitExactTo, pruning, offDiagonal = 0, response, wantedResponse } = manifest;
  if (adjustment) return "the band approximation's own matrix";
  if (pruning) return 'the matrix that --keep pruned, not the exact transform';
  if (Number(offDiagonal) > EXACT_BASIS) return 'the rotations of --givens, not the true eigenvectors';
  if (String(response) !== String(wantedResponse)) return 'the fitted response, not the one asked for';
  return bitExactTo ? 'the unrounded product' : "the core's formula in exact arithmetic";
}

/** An engine's clip is the codec's own, and so no error. */
const unlessSaturated = (manifest: Manifest): string =>
  manifest.canSaturate && !isEngine(manifest) ? ', unless it saturates' : '';

function boundText(manifest: Manifest): string {
  if (isEngine(manifest)) return "none beyond the roundings that the core's own formula states";
  const bound = manifest.errorBound === 0 ? 'none' : `at most ${figure(shownBound(manifest.errorBound))} LSB`;
  return `${bound} from ${errorReference(manifest)}${unlessSaturated(manifest)}`;
}

function approximationRows(manifest: Manifest): FigureRow[] {
  const { approximationBound, approximation, canSaturate } = manifest;
  if (approximationBound === undefined || !approximation)
    return [{ name: 'error', text: 'not recorded against the exact transform; generate the core again' }];
  const { reference, rms, relativeRms, noise } = approximation;
  const whole = approximationBound >= 2 ** manifest.output.width - 1 ? ' (the whole range)' : '';
  const alike = canSaturate ? ', saturated alike' : '';
  const blocks = isEngine(manifest) ? ' in square DST-VII blocks' : '';
  return [
    {
      name: 'error',
      text: `at most ${figure(approximationBound)} LSB${whole} from ${REFERENCES[reference]}${alike}`,
    },
    {
      name: 'typical',
      text: `${figure(rms)} LSB RMS from it, or ${Number((100 * relativeRms).toPrecision(2))}% of the outputs' RMS, on white noise in ${figure(noise.low)}…${figure(noise.high)}${blocks}`,
    },
  ];
}

function errorRows(manifest: Manifest): FigureRow[] {
  const { adjustment, bitExactTo, errorBound } = manifest;
  const rounding = { name: 'rounding', text: boundText(manifest) };
  if (adjustment) return [...approximationRows(manifest), rounding];
  if (!bitExactTo) return [{ ...rounding, name: 'error' }];
  const exact = {
    name: 'error',
    text: `none: bit-exact to ${bitExactTo}'s integer transform${unlessSaturated(manifest)}`,
  };
  return errorBound === 0 ? [exact] : [exact, rounding];
}

/** Each error with what it is measured against, and whether the core can saturate. */
export function accuracyRows(manifest: Manifest): FigureRow[] {
  const clipped = isEngine(manifest)
    ? 'each pass clips a result beyond 16 bits'
    : `an output beyond ${manifest.output.width} bits is clipped`;
  const saturation = { name: 'saturation', text: `possible: ${clipped}` };
  return [...errorRows(manifest), ...(manifest.canSaturate ? [saturation] : [])];
}

/** Such as "418 adders, 9 deep, 0 multipliers, 5,120 register bits, 0 memory bits". */
export function costText({ cost }: Manifest): string {
  const { adders, depth, multipliers, registerBits, memoryBits } = cost;
  return [
    amount(adders, 'adder'),
    `${depth} deep`,
    ...(multipliers === undefined ? [] : [amount(multipliers, 'multiplier')]),
    amount(registerBits, 'register bit'),
    ...(memoryBits === undefined ? [] : [amount(memoryBits, 'memory bit')]),
  ].join(', ');
}

/** Such as "3,328 bits in 16 memories". An older manifest has only the bits. */
export function memoryText({ memoryBits = 0, memories }: Cost): string {
  if (memories === undefined) return amount(memoryBits, 'memory bit');
  return `${amount(memoryBits, 'bit')} in ${figure(memories)} ${memories === 1 ? 'memory' : 'memories'}`;
}

/** The estimate of iCE40 cells, for a core that has one. */
export function cellRows({ cost: { logicCells, luts = 0 } }: Manifest): FigureRow[] {
  if (logicCells === undefined) return [];
  return [
    {
      name: 'area',
      text: `about ${amount(logicCells, 'iCE40 logic cell')} with ${amount(luts, 'LUT')} (an estimate)`,
    },
  ];
}

/** What the memories mean on the core's target; nothing for a core without memory. */
export function memoryRows({ cost, target }: Manifest): FigureRow[] {
  if (!cost.memoryBits) return [];
  const text =
    target === 'gates'
      ? 'without RAM macros, each bit of RAM becomes a flip-flop'
      : 'each memory may take whole block RAMs, which "dctgen synth" counts';
  return [{ name: 'memory', text: `${memoryText(cost)}; ${text}` }];
}
