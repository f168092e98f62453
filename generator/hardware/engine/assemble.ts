import { SHAPE_BITS } from '../../plan/engine/shape.js';
import type { Engine } from '../../plan/engine/stream.js';
import { SAMPLE_BITS } from '../../plan/engine/transform.js';
import type { Hardware } from '../hardware.js';
import type { Workshop } from '../parallel/kernel.js';
import { kernelPart } from '../stream/kernel-part.js';
import { type Link, type Part, type PartName, partName } from '../stream/part.js';
import { skidBuffer } from '../stream/skid.js';
import { axisTop } from '../stream/top.js';
import { withVectorsAbreast } from './abreast.js';
import { framer, packer, portLink, sharesBeats, unpacker } from './framing.js';
import { passParts, smallerDatapath } from './pass-parts.js';
import { passesOf } from './pass.js';
import { rescalePlan } from './plans/rescale.js';
import { transposer } from './transposer.js';

const MEANINGS = {
  inputUser:
    "{vertical[1:0], horizontal[1:0], log2H[2:0], log2W[2:0]}, read on a block's first beat; type 0 is DCT-II, 1 DST-VII, 2 DCT-VIII",
  inputLast: "A block's last beat",
  outputUser: "The block's tuser, on each of its beats",
  outputLast: "A block's last beat",
  error: 'High for one clock for each block with an illegal tuser, or an early or late tlast',
};

/** The engine's RTL. Both passes use the datapath that is the smaller for the first. */
export function assembleEngine(workshop: Workshop, engine: Engine): Hardware {
  const { compile } = workshop;
  const { shapes, arithmetic, lanes } = engine;
  const passes = passesOf(engine);
  const chosen = smallerDatapath(passes[0], workshop);
  const [first, second] = chosen === 'parallel' ? passes.map(withVectorsAbreast) : passes;
  const name = (role: string): PartName => partName(workshop, role);

  const parts: Part[] = [skidBuffer(name('skid'), portLink(lanes)), framer(name('framer'), shapes, lanes)];
  const lateResetFrom = parts.length;
  const link = (): Link => parts[parts.length - 1].output;
  if (arithmetic.inputWidth < SAMPLE_BITS) {
    const plan = rescalePlan(lanes, [{ shift: 0, rounding: 'half-up' }], arithmetic.inputWidth);
    const core = compile('clip_kernel', { plan, inputWidth: SAMPLE_BITS }, { pipeline: 0 });
    parts.push(kernelPart(name('clip'), { core, userBits: SHAPE_BITS }));
  }
  if (sharesBeats(first, lanes)) parts.push(unpacker(name('unpack'), first, link()));
  parts.push(
    ...passParts(workshop, first, chosen, link()),
    transposer(name('transpose'), [first, second], workshop),
  );
  parts.push(...passParts(workshop, second, chosen, link()), packer(name('pack'), second, shapes, lanes));
  return axisTop({ ...workshop, parts, meanings: MEANINGS, lateResetFrom });
}
