import { largest } from '../../math/matrix.js';
import { SHAPE_BITS } from '../../plan/engine/shape.js';
import { kernelPart } from '../stream/kernel-part.js';
import type { Link } from '../stream/part.js';
import { byRule, lookup, shapeFields, type UserLookup } from './lookup.js';
import type { PassChain } from './pass-chain.js';
import type { Pass } from './pass.js';
import { type CoreModes, isRuleOf } from './plans/parallel-modes.js';
import { coresAbreast } from './plans/side-cores.js';
import { gatherer, programStarts, sequencer, serialiser, stepOf, STEPPED_BITS } from './vector-parts.js';

/** The core's mode after a sequencer, looked up from {alone, step}. */
function modeOfStep(pass: Pass, link: Link, { steps, programOf }: CoreModes): UserLookup {
  const stepBits = link.userBits - STEPPED_BITS;
  const starts = programStarts(steps);
  const entries = pass.rules.flatMap((rule) => {
    const start = starts[pass.kernels.findIndex((kernel) => isRuleOf(kernel, rule))];
    const key = (Number(rule.alone) << stepBits) + start;
    return programOf(rule).map((mode, step): [number, number] => [key + step, mode]);
  });
  return {
    declarations: lookup('mode', 1 + stepBits, entries),
    expression: `mode({s_user${shapeFields(pass).other} == 3'd0, ${stepOf(link)}})`,
  };
}

export function addParallelCore(chain: PassChain): void {
  const { pass } = chain;
  const arithmetic = coresAbreast(pass);
  const { plan, steps, programOf, rescalings } = arithmetic;
  const stepped = largest(steps) > 1;
  chain.add(gatherer(chain.name('gather'), pass, chain.link, plan.inputs));
  if (stepped) chain.add(sequencer(chain.name('steps'), pass, chain.link, steps));
  const name = chain.name('core');
  chain.add(
    kernelPart(name, {
      core: chain.workshop.compile(`${name.role}_kernel`, { plan, inputWidth: chain.link.width }),
      userBits: chain.link.userBits,
      keptUserBits: stepped ? STEPPED_BITS : SHAPE_BITS,
      mode: stepped
        ? modeOfStep(pass, chain.link, arithmetic)
        : byRule('mode', pass, pass.rules.flatMap(programOf)),
    }),
  );
  if (pass.lanes < pass.maxSize)
    chain.add(serialiser(chain.name('scatter'), pass, chain.link, steps[chain.timed]));
  chain.finish(rescalings);
}
