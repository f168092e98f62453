import type { Module, Modules } from '../modules.js';
import { flattened, wire } from './circuit/flatten.js';
import { Netlist, Undecided } from './circuit/netlist.js';

/** The input that stands for the skid buffer's `s_ready`. No Verilog name has a space. */
export const SKID_READY = 'ready of the skid buffer';

/**
 * A 1-D stream core with wires for its skid buffer, whose ready becomes a free input. What is left is a plain core, with
 * that ready as its `ce`. The handshake proof shows that the buffer passes beats on unchanged and in order.
 */
export function withoutSkid(modules: Modules, top: Module, outputPort: string): Netlist {
  const { skid, ...others } = top.cells;
  const { s_ready, s_valid, m_valid, s_data, m_data } = skid?.connections ?? {};
  if (!s_ready || !s_valid || !m_valid || !s_data || !m_data || s_data.length !== m_data.length)
    throw new Undecided('The top module has no skid buffer named skid.');
  const netlist = new Netlist(
    flattened(modules, {
      ...top,
      ports: { ...top.ports, [SKID_READY]: { direction: 'input', bits: s_ready } },
      cells: { ...others, 'skid valid': wire(s_valid, m_valid), 'skid data': wire(s_data, m_data) },
    }),
  );
  // Anything else would be of another beat once the buffer holds one.
  if (netlist.sourcesOf(netlist.port(outputPort), new Set(m_data)).size > 0)
    throw new Undecided(`${outputPort} depends on more than the skid buffer's data.`);
  return netlist;
}
