import { type Progress, Refusal } from '../errors.js';
import { BAND_OPTIONS } from '../families/codec/band/options.js';
import { buildHardware } from '../hardware/build.js';
import type { BuiltHardware, HardwareSettings } from '../hardware/parallel/kernel.js';
import { counted } from '../messages.js';
import type { Design } from '../plan/design.js';
import { split } from '../spec/hardware-options.js';
import { resolveRequest } from '../spec/request.js';
import { designOf, familyOptions, type Spec } from '../spec/spec.js';

// A 1-D band core against the exact core of the same flags. The 2-D engine weighs its own rival as it is built.

/** How every such note starts, the engine's included. */
export const RIVAL_NOTE = '--theta saves';

interface Size {
  area: number;
  text: string;
}

/** A folded core goes by its estimate: a program of 5 adders can be larger than 150 digit-serial ones. */
function sizeOf({ hardware: { cost, rate }, foldedArea }: BuiltHardware): Size {
  const adders = counted(cost.adders, 'adder');
  if (foldedArea === undefined) return { area: cost.adders, text: adders };
  const area = 10 * Math.round(foldedArea / 10);
  return {
    area,
    text: `the area of ${area.toLocaleString('en-US')} LUTs (${rate?.sequencers ? 'a program' : adders})`,
  };
}

async function exactDesign(spec: Spec): Promise<Design> {
  const withoutBand = Object.fromEntries(BAND_OPTIONS.map((key) => [key, undefined]));
  const flags = { ...familyOptions(spec).options, ...split(spec).hardware };
  return designOf(await resolveRequest({ ...flags, ...withoutBand, standard: 'vvc' }));
}

/** Says which of the two is smaller, with both sizes. Nothing if VVC has no such kernel, or it cannot meet the flags. */
export async function exactRivalNotes(
  { spec, design, built }: { spec: Spec; design: Design; built: BuiltHardware },
  settings: HardwareSettings,
  progress: Progress,
): Promise<string[]> {
  if (spec.theta === undefined || design.framing !== 'vectors') return [];
  let exact: Size;
  try {
    const rival = await exactDesign(spec);
    progress.step?.('Comparing with the exact core');
    exact = sizeOf(buildHardware(rival, settings));
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
  const own = sizeOf(built);
  const basis =
    built.foldedArea === undefined ? 'This' : 'By estimate at this rate, registers and memory included, this';
  return [
    `${RIVAL_NOTE} ${own.area < exact.area ? '' : 'no '}area here. ` +
      `${basis} core takes ${own.text}, and the exact core (--standard vvc) takes ${exact.text}.`,
  ];
}
