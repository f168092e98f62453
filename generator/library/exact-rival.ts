import { type Progress, unlessRefused } from '../errors.js';
import { BAND_OPTIONS } from '../families/codec/band/options.js';
import { buildHardware } from '../hardware/build.js';
import type { BuiltHardware, HardwareSettings } from '../hardware/parallel/kernel.js';
import { counted, RIVAL_NOTE } from '../messages.js';
import type { Design } from '../plan/design.js';
import type { Spec } from '../spec/spec.js';
import { rivalDesign } from './rivals.js';

// A 1-D band core against the exact core of the same flags. The 2-D engine weighs its own rival as it is built.

/** Sizes within this share of each other may come out either way in synthesis. */
const CLOSE = 0.05;

function verdictOf(ratio: number): string {
  const saved = Math.abs(ratio - 1) <= CLOSE ? 'little or no area' : ratio < 1 ? 'area' : 'no area';
  return `${RIVAL_NOTE} ${saved} here.`;
}

function shareOf(ratio: number): string {
  const apart = Math.abs(ratio - 1);
  if (apart <= CLOSE) return 'about the same size as';
  return `about ${Math.round(100 * apart)}% ${ratio < 1 ? 'smaller' : 'larger'} than`;
}

const formOf = ({ hardware: { cost, rate } }: BuiltHardware): string =>
  rate?.sequencers ? 'a program' : counted(cost.adders, 'adder');

/** A folded core goes by its estimate: a program of 5 adders can be larger than 150 digit-serial ones. */
export function comparisonOf(own: BuiltHardware, exact: BuiltHardware): string {
  if (own.foldedArea === undefined || exact.foldedArea === undefined) {
    const ratio = own.hardware.cost.adders / exact.hardware.cost.adders;
    return `${verdictOf(ratio)} This core takes ${formOf(own)}, and the exact core (--standard vvc) takes ${formOf(exact)}.`;
  }
  // The estimate's unit is no tool's, so only the share is given.
  const ratio = own.foldedArea / exact.foldedArea;
  return (
    `${verdictOf(ratio)} By estimate at this rate, registers and memory included, this core (${formOf(own)}) is ` +
    `${shareOf(ratio)} the exact core (--standard vvc, ${formOf(exact)}).`
  );
}

/** Says which of the two is smaller. Nothing if VVC has no such kernel, or it cannot meet the flags. */
export async function exactRivalNotes(
  { spec, design, built }: { spec: Spec; design: Design; built: BuiltHardware },
  settings: HardwareSettings,
  progress: Progress,
): Promise<string[]> {
  if (spec.theta === undefined || design.framing !== 'vectors') return [];
  const withoutBand = Object.fromEntries(BAND_OPTIONS.map((key) => [key, undefined]));
  const rival = await rivalDesign(spec, { ...withoutBand, standard: 'vvc' });
  if (!rival) return [];
  progress.step?.('Comparing with the exact core');
  const exact = unlessRefused(() => buildHardware(rival, settings));
  return exact ? [comparisonOf(built, exact)] : [];
}
