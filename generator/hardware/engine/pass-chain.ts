import type { Rescaling } from '../../plan/engine/factors.js';
import { SAMPLE_BITS } from '../../plan/engine/transform.js';
import { numbered } from '../../plan/modes.js';
import type { Workshop } from '../parallel/kernel.js';
import { kernelPart } from '../stream/kernel-part.js';
import type { Link, Part, PartName } from '../stream/part.js';
import { byRule } from './lookup.js';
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
    return { top: this.workshop.top, header: this.workshop.header, role: `${this.pass.along}_${role}` };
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
  rescale(stage: 'core' | 'band', keptUserBits: number, rescalings: Rescaling[]): void {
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
}
