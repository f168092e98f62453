import { Refusal } from '../errors.js';
import { counted } from '../messages.js';
import type { BuiltHardware } from './parallel/kernel.js';

/**
 * A core with at most `maxDepth` adders on a path. `build` takes a limit for each kernel, and kernels in a row add up,
 * so this seeks the loosest limit that will do.
 */
export function withinDepth(
  maxDepth: number | undefined,
  build: (kernelDepth?: number) => BuiltHardware,
): BuiltHardware {
  const depthOf = ({ hardware }: BuiltHardware): number => hardware.cost.depth;
  const loosest = build(maxDepth);
  if (maxDepth === undefined || depthOf(loosest) <= maxDepth) return loosest;

  let best = build(0);
  if (depthOf(best) > maxDepth) {
    throw new Refusal(
      `--max-depth ${maxDepth} cannot be met: this core has at least ${counted(depthOf(best), 'adder')} on a path.\n` +
        `Use --max-depth ${depthOf(best)} or more. A transform in fewer stages can be shallower, as with --algorithm direct where that applies.`,
    );
  }
  for (let [fits, fails] = [0, maxDepth]; fails - fits > 1;) {
    const middle = Math.floor((fits + fails) / 2);
    const built = build(middle);
    if (depthOf(built) > maxDepth) fails = middle;
    else [fits, best] = [middle, built];
  }
  return best;
}
