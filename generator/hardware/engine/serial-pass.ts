import { SHAPE_BITS } from '../../plan/engine/shape.js';
import { numbered } from '../../plan/modes.js';
import { kernelPart } from '../stream/kernel-part.js';
import { dotProducts } from './dot-products.js';
import type { PassChain } from './pass-chain.js';
import { beatsFor } from './pass.js';
import { combinationPlan, operandPlan, reachOf, serialPrograms, serialTaps } from './plans/serial.js';
import { byStep, gatherer, programStarts, reorderBuffer, sequencer, slidingWindow } from './vector-parts.js';

export function addSerialCore(chain: PassChain): void {
  const { pass } = chain;
  const { compile } = chain.workshop;
  const programs = serialPrograms(pass);
  const steps = programs.flat();
  const lengths = programs.map((program) => program.length);
  const outputWidth = chain.coreWidth();

  const operands = numbered(steps.map((step) => step.operands));
  const plan = operandPlan(pass, operands.distinct);
  const core = compile(chain.name('operands').role, { plan, inputWidth: chain.link.width }, { pipeline: 0 });
  chain.add(gatherer(chain.name('gather'), pass, chain.link, plan.inputs));
  chain.add(
    sequencer(chain.name('steps'), pass, chain.link, {
      starts: programStarts(lengths),
      lengths,
      holds: true,
    }),
  );
  chain.add(
    dotProducts(chain.name('core'), compile, chain.link, {
      weights: steps.map((step) => step.weights),
      operands: { core, modes: operands.numbers },
      firstTap: (lane) => (lane * serialTaps(pass)) % core.output.lanes,
      outputWidth,
    }),
  );

  const combinations = numbered(steps.map((step) => step.combination));
  if (combinations.distinct.length > 1) {
    const { behind, ahead } = reachOf(combinations.distinct);
    chain.add(slidingWindow(chain.name('window'), chain.link, behind * pass.lanes, ahead * pass.lanes));
    const name = chain.name('combine');
    const kernel = {
      plan: combinationPlan(pass.lanes, combinations.distinct),
      inputWidth: chain.link.width,
    };
    chain.add(
      kernelPart(name, {
        core: compile(`${name.role}_kernel`, kernel),
        userBits: chain.link.userBits,
        mode: byStep('combination', chain.link, combinations.numbers),
        outputWidth,
      }),
    );
  }

  const inOrder = programs.every(
    (program, index) =>
      program.length === beatsFor(pass.kernels[index].size, pass.lanes) &&
      program.every(({ beat }, step) => beat === step),
  );
  chain.rescale(
    'core',
    inOrder ? SHAPE_BITS : chain.link.userBits,
    pass.rules.map(({ core }) => core),
  );
  if (inOrder) return;
  const beats = steps.map(({ beat }) => beat);
  chain.add(reorderBuffer(chain.name('reorder'), pass, chain.link, beats, lengths[chain.timed]));
}
