import { PlanBuilder } from '../plan/builder.js';
import { type Plan, type Signal, type Stage, ZERO } from '../plan/plan.js';
import { type Axis, locate, type Wave } from './wave.js';

/** One step of a fast algorithm: the unnormalised transform of `x`, in terms of smaller ones. */
export type Rule = (flow: Flow, wave: Wave, x: Signal[]) => Signal[];

/** What a rule builds on. Its stages are named after its transform, such as `dct4_16_rotate`. */
export class Flow extends PlanBuilder {
  private embedding = false;

  constructor(
    size: number,
    private readonly prefix: string,
    private readonly planFor: (wave: Wave) => Plan,
  ) {
    super(size);
  }

  override add(stage: Stage): Signal[] {
    return super.add(this.embedding ? stage : { ...stage, name: `${this.prefix}_${stage.name}` });
  }

  /** A smaller transform, by whichever rule the algorithm has for it. */
  transform(wave: Wave, x: Signal[]): Signal[] {
    if (x.length === 0) return [];
    this.embedding = true;
    const results = this.embed(this.planFor(wave), x);
    this.embedding = false;
    return results;
  }

  signed(sign: number, signal: Signal): Signal {
    return sign === 0 || signal === ZERO ? ZERO : this.scale('sign', [sign], [signal])[0];
  }

  /** The inputs or the outputs of a transform, continued to any position by its symmetries. */
  extend(wave: Wave, axis: Axis, lanes: Signal[]): (position: number) => Signal {
    return (position) => {
      const { lane, sign } = locate(wave, axis, position);
      return this.signed(sign, lanes[lane]);
    };
  }
}
