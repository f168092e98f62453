import { logicLuts } from '../adders/estimate.js';
import type { Netlist } from '../adders/graph/netlist.js';
import { steppedNetlist } from '../adders/weights/netlist.js';
import type { SteppedMatrix } from '../adders/weights/steps.js';
import { largest, sum } from '../math/matrix.js';
import type { Kernel } from '../plan/design.js';
import { FOLDING_FABRICS, romLuts, suitsBlockRom } from './fabric.js';
import type { Hardware } from './hardware.js';
import { graphOf, type HardwareSettings, scheduleGraph, type Workshop } from './parallel/kernel.js';
import { innerStyle } from './reset.js';
import { printModule } from './verilog/module.js';
import { romsOf } from './verilog/tables.js';

/** A workshop that keeps count of what the kernels that it has made take. */
export interface CountingWorkshop extends Workshop {
  /** Estimated, for four inputs a LUT. */
  luts(): number;
  /** The bits of the wider operand of each product. */
  factorWidths: number[];
}

export function workshopFor(settings: HardwareSettings): CountingWorkshop {
  const { top, header, reset, target, pipeline, dsp = false } = settings;
  const fabric = FOLDING_FABRICS[target];
  const inBlock = (width: number, depth: number): boolean => suitsBlockRom(fabric, width, depth);
  let luts = 0;
  const factorWidths: number[] = [];
  const print = (suffix: string, netlist: Netlist, kernel: Kernel): Hardware => {
    const roms = romsOf(netlist).filter(({ width, words }) => !inBlock(width, words.length));
    luts +=
      logicLuts(netlist.graph, dsp) +
      (netlist.polarity.inverters ?? 0) +
      sum(roms.map(({ width, words }) => romLuts(fabric, width, words.length)));
    return printModule(
      netlist,
      kernel,
      { top: `${top}_${suffix}`, header, reset: innerStyle(reset) },
      inBlock,
    );
  };
  return {
    ...settings,
    luts: () => luts,
    factorWidths,
    compile(suffix, kernel, overrides) {
      const own = { ...settings, ...overrides };
      return print(suffix, scheduleGraph(graphOf(kernel, own).graph, kernel, own), kernel);
    },
    compileSteps(suffix: string, matrix: SteppedMatrix, inputWidth: number) {
      const netlist = steppedNetlist(matrix, {
        inputWidth,
        pipeline,
        hard: dsp,
        cheapCarrySave: target === 'gates',
      });
      const array = print(suffix, netlist, { plan: netlist.plan, inputWidth });
      const products = netlist.graph.nodes.filter(({ op }) => op === 'product');
      factorWidths.push(
        ...products.map(({ operands }) => largest(operands.map(({ node }) => netlist.widths[node]))),
      );
      return { ...array, cost: { ...array.cost, ...(dsp && { multipliers: products.length }) } };
    },
  };
}
