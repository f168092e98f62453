import { estimateCost } from '../../adders/estimate.js';
import { SAMPLE_BITS } from '../../plan/engine/transform.js';
import type { Workshop } from '../parallel/kernel.js';
import type { Link, Part } from '../stream/part.js';
import { addBandStage } from './band-stage.js';
import { addParallelCore } from './parallel-pass.js';
import { PassChain } from './pass-chain.js';
import type { Pass } from './pass.js';
import { parallelCore } from './plans/parallel.js';
import { serialTaps } from './plans/serial.js';
import { addSerialCore } from './serial-pass.js';

export type Datapath = 'serial' | 'parallel';

/** Whichever core is estimated to be smaller. */
export function smallerDatapath(pass: Pass): Datapath {
  const taps = serialTaps(pass);
  if (pass.lanes >= taps) return 'parallel';
  // A tap is four partial products, each a row of LUTs to select it and a row to add it. Four more
  // bits a row stand for the growth of the sums and for the ROM.
  const serialLuts = pass.lanes * taps * 4 * 2 * (SAMPLE_BITS + 4);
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
