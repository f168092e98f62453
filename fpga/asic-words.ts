import type { Asic } from './standard-cells.js';

// The figures of a standard-cell netlist, as the terminal and the datasheet both give them.

const figure = (value: number): string => value.toLocaleString('en-US', { maximumFractionDigits: 3 });

export function areaWords({ area, areaUnit, cells, flipFlops, memoryBits }: Asic): string {
  const memory =
    memoryBits > 0 ? `. Its ${figure(memoryBits)} bits of memory became flip-flops, not RAM macros` : '';
  return `${figure(area)} ${areaUnit ?? "in the library's unit"}, for ${figure(cells)} cells with ${figure(flipFlops)} flip-flops${memory}`;
}

export function pathWords({ criticalPathNs, pathStart, pathEnd }: Asic): string | undefined {
  return criticalPathNs === undefined
    ? undefined
    : `${figure(criticalPathNs)} ns, from ${pathStart} to ${pathEnd}`;
}

export function conditionWords({ drivingCell, loadFf }: Asic): string {
  return `Before layout: no wires or clock tree, ${drivingCell} driving each input and ${figure(loadFf)} fF on each output.`;
}
