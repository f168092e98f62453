import type { Hardware } from '../hardware.js';
import { busBits, resizedLanes } from './lanes.js';
import { definePart, type Part, type PartName } from './part.js';

export interface KernelPartOptions {
  /** A plain or combinational core. One with no latency gets an output register. */
  core: Hardware;
  userBits: number;
  /** The core's `in_type` as an expression of `s_user`, and any declarations that it needs. */
  mode?: { expression: string; declarations?: string };
  /** Only this many low bits of `s_user` go on to `m_user`. Default: all. */
  keptUserBits?: number;
  /** Output lanes are cut or sign-extended to this width. Default: the core's. */
  outputWidth?: number;
  /** Run only while `m_ready` is high, so that `s_ready` is `m_ready`. Otherwise gaps close during a stall. */
  lockstep?: boolean;
}

/** The width of a core's `in_type`, or 0 if it has none. */
export function modeBits(core: Hardware): number {
  return core.ports.find((port) => port.name === 'in_type')?.width ?? 0;
}

/** A core as one part of a stream: stalls freeze it, and the user bits keep pace with the data. */
export function kernelPart(name: PartName, options: KernelPartOptions): Part {
  const { core, userBits, mode, keptUserBits = userBits, outputWidth = core.output.width } = options;
  const pipelined = core.latency > 0;
  const latency = Math.max(core.latency, 1);
  return definePart(name, {
    template: 'axis/kernel.v',
    fields: {
      core: core.top,
      pipelined,
      hasHistory: core.interface === 'plain',
      lockstep: options.lockstep ?? false,
      mode: modeBits(core) > 0 && { declarations: '', ...mode },
      resultBits: busBits(core.output),
      resized: resizedLanes('result', core.output, outputWidth),
      dropsBits: outputWidth < core.output.width || keptUserBits < userBits,
      latency,
      deep: latency > 1,
    },
    input: { ...core.input, userBits },
    output: { lanes: core.output.lanes, width: outputWidth, userBits: keptUserBits },
    latency,
    cost: { registerBits: latency * keptUserBits + (pipelined ? 0 : busBits(core.output) + 1) },
    children: [core],
  });
}
