import { FIRST_TABLE_CYCLE, type Netlist } from '../../adders/graph/netlist.js';
import { range } from '../../math/matrix.js';
import { Decoders } from './decoders.js';

/** The tables of one label and cycle, side by side in a word for each mode. */
export interface Rom {
  name: string;
  /** The cycle whose type is the address. The word is there in the next. */
  cycle: number;
  width: number;
  words: bigint[];
  offsets: Map<number, number>;
}

/** Whether a ROM of this shape should be asked into block RAM. */
export type RomRule = (width: number, depth: number) => boolean;

/** Gathers a netlist's tables into ROMs with registered outputs. */
export function romsOf({ graph, widths, schedule }: Netlist): Rom[] {
  const roms = new Map<string, Rom>();
  graph.nodes.forEach((node, index) => {
    if (node.op !== 'table') return;
    const name = `p${schedule.cycles[index]}_${node.label}s`;
    const rom = roms.get(name) ?? {
      name,
      cycle: schedule.cycles[index] - FIRST_TABLE_CYCLE,
      width: 0,
      words: range(graph.modes).map(() => 0n),
      offsets: new Map(),
    };
    rom.words = rom.words.map(
      (word, mode) => word | (BigInt.asUintN(widths[index], BigInt(node.values[mode])) << BigInt(rom.width)),
    );
    rom.offsets.set(index, rom.width);
    rom.width += widths[index];
    roms.set(name, rom);
  });
  return [...roms.values()];
}

/** What the template prints for a ROM. */
export interface RomText {
  name: string;
  width: number;
  address: string;
  inBlock: boolean;
  cases: { label: string; word: string }[];
}

/** Mode 0 comes last, as the default. */
export function romText({ name, cycle, width, words }: Rom, addressBits: number, inBlock: RomRule): RomText {
  const [first, ...rest] = words.map((word, mode) => ({
    label: mode === 0 ? 'default' : `${addressBits}'d${mode}`,
    word: `${width}'h${word.toString(16).padStart(Math.ceil(width / 4), '0')}`,
  }));
  const address = Decoders.signal(cycle);
  return { name, width, address, inBlock: inBlock(width, words.length), cases: [...rest, first] };
}
