import type { Bus, Port } from '../hardware/hardware.js';
import { axisReset, plainReset, type Reset } from '../hardware/reset.js';
import type { Design } from '../plan/design.js';
import { portStream, type PortStream, type Sides } from '../plan/packing.js';
import type { Manifest } from './manifest.js';

// What the testbench, the drivers and the integration files must agree on.

export const VECTOR_PATHS = { stimulus: 'tb/stimulus.hex', expected: 'tb/expected.hex' };

export function testbenchModule(top: string): string {
  return `${top}_tb`;
}

export function testbenchPath(top: string): string {
  return `tb/${testbenchModule(top)}.v`;
}

export function isClock({ name }: Port): boolean {
  return name === 'clk' || name === 'aclk';
}

/** The reset port, unless the core is combinational. */
export function resetOf({
  interface: kind,
  reset,
}: Pick<Manifest, 'interface' | 'reset'>): Reset | undefined {
  if (kind === 'combinational') return undefined;
  return kind === 'axis' ? axisReset(reset) : plainReset(reset);
}

/** How beats lie on a core's ports. Unlike the manifest's, these lane widths include padding. */
export interface PortLayout {
  input: Bus;
  output: Bus;
  /** Bits of `in_type` or `tuser`; 0 if there is neither. */
  userWidth: number;
  /** Whether `user` and `last` come out again. */
  framed: boolean;
}

export function portLayoutOf({ ports, input, output, interface: kind }: Manifest): PortLayout {
  const bits = (...names: string[]): number => ports.find(({ name }) => names.includes(name))?.width ?? 0;
  return {
    input: { ...input, width: bits('in_data', 's_axis_tdata') / input.lanes },
    output: { ...output, width: bits('out_data', 'm_axis_tdata') / output.lanes },
    userWidth: bits('in_type', 's_axis_tuser'),
    framed: kind === 'axis',
  };
}

/** The lanes of a folded core's ports. */
export function foldedLanes({ rate, input, output }: Manifest): Sides<number> | undefined {
  return rate && { input: input.lanes, output: output.lanes };
}

export function streamOf(manifest: Manifest, design: Design): PortStream {
  return portStream(design, foldedLanes(manifest));
}
