import { busBits } from './lanes.js';
import { definePart, type Link, type Part, type PartName } from './part.js';

/** Makes `s_ready` a register. Beats pass straight through until one is refused. */
export function skidBuffer(name: PartName, link: Link): Part {
  return definePart(name, {
    template: 'axis/skid.v',
    input: link,
    output: link,
    latency: 0,
    cost: { registerBits: busBits(link) + link.userBits + 2 },
  });
}
