import type { Rescaling } from '../../plan/engine/factors.js';
import { SHAPE_BITS } from '../../plan/engine/shape.js';
import { dotProducts } from './dot-products.js';
import type { PassChain } from './pass-chain.js';
import { beatsFor, productWidth } from './pass.js';
import { bandProgram } from './plans/band-program.js';
import { sequencer, slidingWindow } from './vector-parts.js';

export function addBandStage(chain: PassChain, bypass: Rescaling): void {
  const { pass } = chain;
  const { behind, ahead, weights, starts } = bandProgram(pass, bypass);
  const lengths = pass.kernels.map(({ size }) => beatsFor(size, pass.lanes));
  chain.add(sequencer(chain.name('band_steps'), pass, chain.link, { starts, lengths, holds: false }));
  chain.add(slidingWindow(chain.name('band_window'), chain.link, behind, ahead));
  chain.add(
    dotProducts(chain.name('band'), chain.workshop.compile, chain.link, {
      weights,
      firstTap: (lane) => lane,
      outputWidth: productWidth(weights, chain.link.width),
    }),
  );
  chain.rescale(
    'band',
    SHAPE_BITS,
    pass.rules.map(({ band = bypass }) => band),
  );
}
