import { estimateCost } from '../../adders/estimate.js';
import { SAMPLE_BITS } from '../../plan/engine/transform.js';
import { FOLDING_FABRICS } from '../fabric.js';
import type { Workshop } from '../parallel/kernel.js';
import type { Link, Part } from '../stream/part.js';
import { addBandStage } from './band-stage.js';
import { addParallelCore } from './parallel-pass.js';
import { PassChain } from './pass-chain.js';
import type { Pass } from './pass.js';
import { bandProgram } from './plans/band-program.js';
import { parallelCore } from './plans/parallel.js';
import { serialTaps } from './plans/serial.js';
import { addSerialCore } from './serial-pass.js';

export type Datapath = 'serial' | 'parallel';

/** LUTs of a soft multiplier: four partial products, each a row to pick it and a row to add it. */
const SOFT_MULTIPLIER = 4 * 2 * (SAMPLE_BITS + 2);

/** Whichever core is estimated to be smaller. */
export function smallerDatapath(pass: Pass, { target, dsp }: Pick<Workshop, 'target' | 'dsp'>): Datapath {
  const taps = serialTaps(pass);
  if (pass.lanes >= taps) return 'parallel';
  const band = pass.bypass && bandProgram(pass, pass.bypass);
  const multipliers = pass.lanes * (taps + (band ? band.behind + 1 + band.ahead : 0));
  const serialLuts = multipliers * (dsp ? FOLDING_FABRICS[target].multiplier.luts : SOFT_MULTIPLIER);
  return serialLuts < estimateCost(parallelCore(pass).plan, SAMPLE_BITS).luts ? 'serial' : 'parallel';
}

/** One 1-D pass: vectors in, each from a fresh beat, and vectors of 16-bit samples out. */
export function passParts(workshop: Workshop, pass: Pass, datapath: Datapath, input: Link): Part[] {
  const { bypass, arithmetic } = pass;
  const chain = new PassChain(workshop, pass, input);
  if (datapath === 'parallel') {
    addParallelCore(chain);
    return chain.parts;
  }
  if (bypass && !arithmetic.inverse) addBandStage(chain, bypass);
  addSerialCore(chain);
  if (bypass && arithmetic.inverse) addBandStage(chain, bypass);
  return chain.parts;
}
