import type { PortFormats } from '../../plan/sample-format.js';
import type { Hardware } from '../hardware.js';
import { kernelPart, modeBits } from './kernel-part.js';
import { type CoreStyle, partName } from './part.js';
import { skidBuffer } from './skid.js';
import { axisTop } from './top.js';

/**
 * Puts a plain or combinational core behind AXI4-Stream. The skid buffer's registered ready is both the
 * core's clock enable and `s_axis_tready`. The core's module must not be named `top`.
 */
export function wrapAxis({
  core,
  ...style
}: CoreStyle & { core: Hardware; formats?: PortFormats }): Hardware {
  const typeBits = modeBits(core);
  const flow = kernelPart(partName(style, 'flow'), {
    core,
    userBits: 1 + Math.max(1, typeBits),
    mode: { expression: `s_user[${typeBits - 1}:0]` },
    lockstep: true,
  });
  return axisTop({
    ...style,
    parts: [flow, skidBuffer(partName(style, 'skid'), flow.output)],
    meanings: {
      inputUser: typeBits > 0 ? "This beat's transform type" : 'Free for your use; travels with the beat',
      inputLast: 'Free for your use; travels with the beat',
      outputUser: "The input beat's tuser",
      outputLast: "The input beat's tlast",
    },
  });
}
