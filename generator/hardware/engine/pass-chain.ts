import type { Rescaling } from '../../plan/engine/factors.js';
import { SHAPE_BITS } from '../../plan/engine/shape.js';
import { SAMPLE_BITS } from '../../plan/engine/transform.js';
import { numbered } from '../../plan/modes.js';
import type { Workshop } from '../parallel/kernel.js';
import { kernelPart } from '../stream/kernel-part.js';
import { type Link, type Part, type PartName, partName } from '../stream/part.js';
import { byRule } from './lookup.js';
import { mayOverflow } from './overflow.js';
import { type Pass, productWidth } from './pass.js';
import { rescalePlan } from './plans/rescale.js';

/** The parts of one pass, each fed by the one before. */
export class PassChain {
  readonly parts: Part[] = [];

  constructor(
    readonly workshop: Workshop,
    readonly pass: Pass,
    public link: Link,
  ) {}

  add(part: Part): void {
    this.parts.push(part);
    this.link = part.output;
  }

  /** Such as `rows_gather`. */
  name(role: string): PartName {
    return partName(this.workshop, `${this.pass.along}_${role}`);
  }

  /** The index of the largest DCT-II, whose latency the manifest states. */
  get timed(): number {
    return this.pass.kernels.findIndex(({ type }) => type === 'dct2');
  }

  coreWidth(): number {
    return productWidth(
      this.pass.kernels.map(({ core }) => core),
      this.link.width,
    );
  }

  /** Rounds away the extra bits of the stage before. After the pass's last stage it leaves 16 bits. */
  rescale(stage: 'core' | 'band', rescalings: Rescaling[]): void {
    const { bypass, arithmetic } = this.pass;
    const isLast = stage === (bypass && arithmetic.inverse ? 'band' : 'core');
    this.addRounding(`${stage}_round`, rescalings, isLast);
  }

  /** The pass's last rounding, after a core that holds all its factors. */
  finish(rescalings: Rescaling[]): void {
    this.addRounding('core_round', rescalings, true);
  }

  private addRounding(role: string, rescalings: Rescaling[], isLast: boolean): void {
    const { pass, link } = this;
    const { distinct, numbers } = numbered(rescalings);
    const name = this.name(role);
    const plan = rescalePlan(pass.lanes, distinct, isLast && mayOverflow(pass) ? SAMPLE_BITS : undefined);
    this.add(
      kernelPart(name, {
        core: this.workshop.compile(`${name.role}_kernel`, { plan, inputWidth: link.width }),
        userBits: link.userBits,
        keptUserBits: SHAPE_BITS,
        mode: byRule('rescaling', pass, numbers),
        outputWidth: isLast ? SAMPLE_BITS : undefined,
      }),
    );
  }
}
