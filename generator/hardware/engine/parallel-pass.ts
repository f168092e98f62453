import { largest, range } from '../../math/matrix.js';
import { SHAPE_BITS } from '../../plan/engine/shape.js';
import { kernelPart } from '../stream/kernel-part.js';
import { byKernel } from './lookup.js';
import type { PassChain } from './pass-chain.js';
import { parallelCore } from './plans/parallel.js';
import { gatherer, programStarts, sequencer, serialiser, stepOf, STEPPED_BITS } from './vector-parts.js';

export function addParallelCore(chain: PassChain): void {
  const { pass } = chain;
  const { plan, steps, gainBits } = parallelCore(pass);
  const stepped = largest(steps) > 1;
  chain.add(gatherer(chain.name('gather'), pass, chain.link, plan.inputs));
  if (stepped) {
    const program = { starts: programStarts(steps), lengths: steps, holds: true };
    chain.add(sequencer(chain.name('steps'), pass, chain.link, program));
  }
  const name = chain.name('core');
  const core = chain.workshop.compile(`${name.role}_kernel`, { plan, inputWidth: chain.link.width });
  chain.add(
    kernelPart(name, {
      core,
      userBits: chain.link.userBits,
      keptUserBits: stepped ? STEPPED_BITS : SHAPE_BITS,
      mode: stepped ? { expression: stepOf(chain.link) } : byKernel('kernel', pass, range(steps.length)),
      outputWidth: Math.min(core.output.width, chain.coreWidth()),
    }),
  );
  if (pass.lanes < pass.maxSize)
    chain.add(serialiser(chain.name('scatter'), pass, chain.link, steps[chain.timed]));
  const rescalings = pass.rules.map(({ size, core }) => ({
    ...core,
    shift: core.shift + gainBits({ size }),
  }));
  chain.rescale('core', SHAPE_BITS, rescalings);
}
