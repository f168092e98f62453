import { range } from '../../math/matrix.js';
import type { Bus } from '../hardware.js';
import { decodedLane } from '../verilog/port-codes.js';

export function busBits({ lanes, width }: Bus): number {
  return lanes * width;
}

/** The bus as AXI4-Stream carries it: each lane extended to whole bytes. */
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

/** The values, in two's complement, of the padded lanes of a port that carries `bus`. */
export function decodedLanes(port: string, bus: Bus): string {
  const padded = paddedBus(bus);
  if (!bus.format) return resizedLanes(port, padded, bus.width);
  return concatenation(range(bus.lanes).map((lane) => decodedLane(port, lane * padded.width, bus)));
}

/** The padded lanes of a port that carries `bus`, from a wire of values. `spare` names when a lane holds no sample. */
export function encodedLanes(name: string, bus: Bus, spare: (lane: number) => string | undefined): string {
  const padding = paddedBus(bus).width - bus.width;
  if (!bus.format) return resizedLanes(name, bus, bus.width + padding);
  return concatenation(
    range(bus.lanes).map((lane) => {
      const [low, sign] = [lane * bus.width, (lane + 1) * bus.width - 1];
      // A spare lane arrives as zero, and must not become the code of zero.
      const top = spare(lane) ? `~(${name}[${sign}] | ${spare(lane)})` : `~${name}[${sign}]`;
      return `{${padding > 0 ? `${padding}'b0, ` : ''}${top}, ${name}[${sign - 1}:${low}]}`;
    }),
  );
}
