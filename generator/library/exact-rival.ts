import { type Progress, Refusal } from '../errors.js';
import { BAND_OPTIONS } from '../families/codec/band/options.js';
import { buildHardware, isFolded } from '../hardware/build.js';
import { foldVectors } from '../hardware/fold.js';
import type { Hardware } from '../hardware/hardware.js';
import type { HardwareSettings } from '../hardware/parallel/kernel.js';
import { smallestForm } from '../hardware/smallest-form.js';
import { counted } from '../messages.js';
import type { Design, VectorDesign } from '../plan/design.js';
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

const parallelSize = ({ cost: { adders } }: Hardware): Size => ({
  area: adders,
  text: counted(adders, 'adder'),
});

/** By the estimate that chose its form: a program of 5 adders can be larger than 150 digit-serial ones. */
function foldedSize(design: VectorDesign, settings: HardwareSettings): Size {
  let area = NaN;
  const { hardware } = foldVectors(design, settings, (...request) => {
    const form = smallestForm(...request);
    if (!('area' in form)) throw new Error('a folded kernel has no estimate of its area');
    area = 10 * Math.round(Number(form.area) / 10);
    return form;
  });
  const form = hardware.rate?.sequencers ? 'a program' : parallelSize(hardware).text;
  return { area, text: `the area of ${area.toLocaleString('en-US')} LUTs (${form})` };
}

async function exactDesign(spec: Spec): Promise<Design> {
  const withoutBand = Object.fromEntries(BAND_OPTIONS.map((key) => [key, undefined]));
  const flags = { ...familyOptions(spec).options, ...split(spec).hardware };
  return designOf(await resolveRequest({ ...flags, ...withoutBand, standard: 'vvc' }));
}

/** Says which of the two is smaller, with both sizes. Nothing if VVC has no such kernel, or it cannot meet the flags. */
export async function exactRivalNotes(
  { spec, design, hardware }: { spec: Spec; design: Design; hardware: Hardware },
  settings: HardwareSettings,
  progress: Progress,
): Promise<string[]> {
  if (spec.theta === undefined || design.framing !== 'vectors') return [];
  const folded = isFolded(design, settings);
  let exact: Size;
  try {
    const rival = (await exactDesign(spec)) as VectorDesign;
    progress.step?.('Comparing with the exact core');
    exact = folded ? foldedSize(rival, settings) : parallelSize(buildHardware(rival, settings).hardware);
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
  const own = folded ? foldedSize(design, settings) : parallelSize(hardware);
  const basis = folded ? 'By estimate at this rate, registers and memory included, this' : 'This';
  return [
    `${RIVAL_NOTE} ${own.area < exact.area ? '' : 'no '}area here. ` +
      `${basis} core takes ${own.text}, and the exact core (--standard vvc) takes ${exact.text}.`,
  ];
}
