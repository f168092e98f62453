import { range } from '../../math/matrix.js';
import type { Rescaling } from '../../plan/engine/factors.js';
import { SHAPE_BITS } from '../../plan/engine/shape.js';
import { busBits } from '../stream/lanes.js';
import { definePart, type Part } from '../stream/part.js';
import { dotProducts } from './dot-products.js';
import type { PassChain } from './pass-chain.js';
import { beatsFor, productWidth } from './pass.js';
import { bandProgram } from './plans/band-program.js';
import { beatCounter } from './vector-parts.js';

/** Shows each beat's lanes with some samples of the beats before and after it. */
function slidingWindow(chain: PassChain, behind: number, ahead: number): Part {
  const { link: input, pass, workshop } = chain;
  const slots = 1 + beatsFor(ahead, input.lanes);
  const counter = beatCounter(pass);
  return definePart(chain.name('band_window'), {
    template: 'engine/window.v',
    fields: {
      ...counter,
      behind,
      ahead,
      slots: range(slots).map((slot) => ({ slot, later: slot + 1, earlier: slot - 1 })),
      newest: slots - 1,
      shownBits: (input.lanes + ahead) * input.width,
      remembersMore: behind > input.lanes,
      startsAtZero: workshop.dsp ?? false,
    },
    input,
    output: { ...input, lanes: behind + input.lanes + ahead },
    latency: slots,
    cost: {
      registerBits: slots * (busBits(input) + SHAPE_BITS + 2) + behind * input.width + counter.beatBits,
    },
  });
}

/** The band stage of a serial pass. */
export function addBandStage(chain: PassChain, bypass: Rescaling): void {
  const { pass } = chain;
  const { behind, ahead, steps, starts } = bandProgram(pass, bypass);
  const weights = steps.map((lanes) => lanes.map((lane) => lane.weights));
  const outputWidth = productWidth(weights, chain.link.width);
  chain.add(slidingWindow(chain, behind, ahead));
  chain.add(dotProducts(chain, 'band', { steps, starts, holds: starts.map(() => 1), outputWidth }));
  chain.rescale(
    'band',
    pass.rules.map(({ band = bypass }) => band),
  );
}
