import { range } from '../../math/matrix.js';
import type { Bus } from '../hardware.js';

export function busBits({ lanes, width }: Bus): number {
  return lanes * width;
}

/** The bus as AXI4-Stream carries it: each lane sign-extended to whole bytes. */
export function paddedBus({ lanes, width }: Bus): Bus {
  return { lanes, width: 8 * Math.ceil(width / 8) };
}

/** A Verilog concatenation of lanes given lowest first, one a line. */
export function concatenation(lanes: string[]): string {
  return lanes.length === 1 ? lanes[0] : `{\n    ${[...lanes].reverse().join(',\n    ')}\n  }`;
}

/** A Verilog expression for the wire `name` with each lane cut or sign-extended to `width` bits. */
export function resizedLanes(name: string, bus: Bus, width: number): string {
  if (width === bus.width) return name;
  return concatenation(
    range(bus.lanes).map((lane) => {
      const low = lane * bus.width;
      const high = low + Math.min(width, bus.width) - 1;
      const bits = `${name}[${high}:${low}]`;
      return width < bus.width ? bits : `{{${width - bus.width}{${name}[${high}]}}, ${bits}}`;
    }),
  );
}
