import { estimateCost } from '../../adders/estimate.js';
import { largest, range } from '../../math/matrix.js';
import type { Rescaling } from '../../plan/engine/factors.js';
import { SHAPE_BITS } from '../../plan/engine/shape.js';
import { SAMPLE_BITS } from '../../plan/engine/transform.js';
import { numbered } from '../../plan/modes.js';
import type { Workshop } from '../parallel/kernel.js';
import { kernelPart } from '../stream/kernel-part.js';
import type { Link, Part, PartName } from '../stream/part.js';
import { dotProducts } from './dot-products.js';
import { byKernel, byRule } from './lookup.js';
import { beatsFor, type Pass, productWidth } from './pass.js';
import { bandProgram } from './plans/band-program.js';
import { parallelCore } from './plans/parallel.js';
import { rescalePlan } from './plans/rescale.js';
import { combinationPlan, operandPlan, reachOf, serialPrograms, serialTaps } from './plans/serial.js';
import {
  byStep,
  gatherer,
  programStarts,
  reorderBuffer,
  sequencer,
  serialiser,
  slidingWindow,
  stepOf,
  STEPPED_BITS,
} from './vector-parts.js';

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

/** The parts of one pass, each fed by the one before. */
class PassChain {
  readonly parts: Part[] = [];

  constructor(
    private readonly workshop: Workshop,
    private readonly pass: Pass,
    private link: Link,
  ) {}

  private add(part: Part): void {
    this.parts.push(part);
    this.link = part.output;
  }

  /** Such as `rows_gather`. */
  private name(role: string): PartName {
    return { top: this.workshop.top, header: this.workshop.header, role: `${this.pass.along}_${role}` };
  }

  /** The index of the largest DCT-II, whose latency the manifest states. */
  private get timed(): number {
    return this.pass.kernels.findIndex(({ type }) => type === 'dct2');
  }

  private coreWidth(): number {
    return productWidth(
      this.pass.kernels.map(({ core }) => core),
      this.link.width,
    );
  }

  /** Rounds away the extra bits of the stage before. After the pass's last stage it leaves 16 bits. */
  private rescale(stage: 'core' | 'band', keptUserBits: number, rescalings: Rescaling[]): void {
    const { pass, link } = this;
    const { inverse } = pass.arithmetic;
    const isLast = stage === (pass.bypass && inverse ? 'band' : 'core');
    const { distinct, numbers } = numbered(rescalings);
    // The exact forward transforms stay within 16 bits by the standard's design.
    const saturates = isLast && (inverse || pass.bypass !== undefined);
    const name = this.name(`${stage}_round`);
    const plan = rescalePlan(pass.lanes, distinct, saturates ? SAMPLE_BITS : undefined);
    this.add(
      kernelPart(name, {
        core: this.workshop.compile(`${name.role}_kernel`, { plan, inputWidth: link.width }),
        userBits: link.userBits,
        keptUserBits,
        mode: byRule('rescaling', pass, numbers),
        outputWidth: isLast ? SAMPLE_BITS : undefined,
      }),
    );
  }

  band(bypass: Rescaling): void {
    const { pass } = this;
    const { behind, ahead, weights, starts } = bandProgram(pass, bypass);
    const lengths = pass.kernels.map(({ size }) => beatsFor(size, pass.lanes));
    this.add(sequencer(this.name('band_steps'), pass, this.link, { starts, lengths, holds: false }));
    this.add(slidingWindow(this.name('band_window'), this.link, behind, ahead));
    this.add(
      dotProducts(this.name('band'), this.workshop.compile, this.link, {
        weights,
        firstTap: (lane) => lane,
        outputWidth: productWidth(weights, this.link.width),
      }),
    );
    this.rescale(
      'band',
      SHAPE_BITS,
      pass.rules.map(({ band = bypass }) => band),
    );
  }

  parallel(): void {
    const { pass } = this;
    const { plan, steps, gainBits } = parallelCore(pass);
    const stepped = largest(steps) > 1;
    this.add(gatherer(this.name('gather'), pass, this.link, plan.inputs));
    if (stepped) {
      const program = { starts: programStarts(steps), lengths: steps, holds: true };
      this.add(sequencer(this.name('steps'), pass, this.link, program));
    }
    const name = this.name('core');
    const core = this.workshop.compile(`${name.role}_kernel`, { plan, inputWidth: this.link.width });
    this.add(
      kernelPart(name, {
        core,
        userBits: this.link.userBits,
        keptUserBits: stepped ? STEPPED_BITS : SHAPE_BITS,
        mode: stepped ? { expression: stepOf(this.link) } : byKernel('kernel', pass, range(steps.length)),
        outputWidth: Math.min(core.output.width, this.coreWidth()),
      }),
    );
    if (pass.lanes < pass.maxSize)
      this.add(serialiser(this.name('scatter'), pass, this.link, steps[this.timed]));
    const rescalings = pass.rules.map(({ size, core }) => ({
      ...core,
      shift: core.shift + gainBits({ size }),
    }));
    this.rescale('core', SHAPE_BITS, rescalings);
  }

  serial(): void {
    const { pass } = this;
    const { compile } = this.workshop;
    const programs = serialPrograms(pass);
    const steps = programs.flat();
    const lengths = programs.map((program) => program.length);
    const outputWidth = this.coreWidth();

    const operands = numbered(steps.map((step) => step.operands));
    const plan = operandPlan(pass, operands.distinct);
    const core = compile(this.name('operands').role, { plan, inputWidth: this.link.width }, { pipeline: 0 });
    this.add(gatherer(this.name('gather'), pass, this.link, plan.inputs));
    this.add(
      sequencer(this.name('steps'), pass, this.link, {
        starts: programStarts(lengths),
        lengths,
        holds: true,
      }),
    );
    this.add(
      dotProducts(this.name('core'), compile, this.link, {
        weights: steps.map((step) => step.weights),
        operands: { core, modes: operands.numbers },
        firstTap: (lane) => (lane * serialTaps(pass)) % core.output.lanes,
        outputWidth,
      }),
    );

    const combinations = numbered(steps.map((step) => step.combination));
    if (combinations.distinct.length > 1) {
      const { behind, ahead } = reachOf(combinations.distinct);
      this.add(slidingWindow(this.name('window'), this.link, behind * pass.lanes, ahead * pass.lanes));
      const name = this.name('combine');
      const kernel = {
        plan: combinationPlan(pass.lanes, combinations.distinct),
        inputWidth: this.link.width,
      };
      this.add(
        kernelPart(name, {
          core: compile(`${name.role}_kernel`, kernel),
          userBits: this.link.userBits,
          mode: byStep('combination', this.link, combinations.numbers),
          outputWidth,
        }),
      );
    }

    const inOrder = programs.every(
      (program, index) =>
        program.length === beatsFor(pass.kernels[index].size, pass.lanes) &&
        program.every(({ beat }, step) => beat === step),
    );
    this.rescale(
      'core',
      inOrder ? SHAPE_BITS : this.link.userBits,
      pass.rules.map(({ core }) => core),
    );
    if (inOrder) return;
    const beats = steps.map(({ beat }) => beat);
    this.add(reorderBuffer(this.name('reorder'), pass, this.link, beats, lengths[this.timed]));
  }
}

/** One 1-D pass: vectors in, each from a fresh beat, and vectors of 16-bit samples out. */
export function passParts(workshop: Workshop, pass: Pass, datapath: Datapath, input: Link): Part[] {
  const { bypass, arithmetic } = pass;
  const chain = new PassChain(workshop, pass, input);
  if (bypass && !arithmetic.inverse) chain.band(bypass);
  chain[datapath]();
  if (bypass && arithmetic.inverse) chain.band(bypass);
  return chain.parts;
}
