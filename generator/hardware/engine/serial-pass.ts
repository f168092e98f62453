import { FOLDING_FABRICS } from '../fabric.js';
import { dotProducts } from './dot-products.js';
import type { PassChain } from './pass-chain.js';
import { serialCore } from './plans/serial.js';
import { combiner, sorter } from './vector-rings.js';
import { gatherer, programStarts } from './vector-parts.js';

/** sort → gather → dot products → combine → round, less what the kernels do not need. */
export function addSerialCore(chain: PassChain): void {
  const { pass } = chain;
  const core = serialCore(pass, !FOLDING_FABRICS[chain.workshop.target].bareCarryChain);
  const { sorted, inputs, programs, secondHalf } = core;
  const outputWidth = chain.coreWidth();
  const lengths = programs.map(({ steps }) => steps.length);

  if (sorted) chain.add(sorter(chain, core));
  const gathering = {
    longest: sorted ? inputs : pass.maxSize,
    startsAtZero: chain.workshop.dsp ?? false,
    skids: true,
  };
  chain.add(gatherer(chain.name('gather'), pass, chain.link, inputs, gathering));
  chain.add(
    dotProducts(chain, 'core', {
      steps: programs.flatMap(({ steps }) => steps),
      starts: programStarts(lengths),
      holds: programs.map(({ halved }, kernel) => lengths[kernel] / (sorted && halved ? 2 : 1)),
      outputWidth,
    }),
  );
  if (secondHalf) chain.add(combiner(chain, core, secondHalf));
  chain.rescale(
    'core',
    pass.rules.map(({ core }) => core),
  );
}
