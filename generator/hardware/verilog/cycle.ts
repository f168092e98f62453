import { termOf } from '../../adders/graph/graph.js';
import type { Netlist } from '../../adders/graph/netlist.js';
import { range } from '../../math/matrix.js';
import type { Coding } from '../../plan/sample-format.js';
import { Decoders } from './decoders.js';
import { Expression } from './expressions.js';
import { statement } from './layout.js';
import { decodedLane } from './port-codes.js';
import { remarks } from './remarks.js';
import { longestChains, type Section, sectionsByCycle } from './sections.js';
import { type Rom, type RomRule, romsOf, romText, type RomText } from './tables.js';
import { bitRange, complement, Wires } from './wires.js';

/** Icarus takes time exponential in the length of a chain of continuous assignments; longer ones go in always blocks. */
const LONGEST_WIRE_CHAIN = 5;

/** Tools slow down on longer always blocks. */
const LONGEST_BLOCK = 500;

interface Register {
  name: string;
  width: number;
  range: string;
  value: string;
}

/** Lines under one title. In an always block they are `assignments`, and `declarations` holds only the names. */
interface Group {
  title: string;
  declarations: string[];
  assignments: string[];
}

/** What the template prints for one clock cycle. */
export interface CycleText {
  cycle: number;
  next: number;
  valid: string;
  decoders: string[];
  blocks: { groups: Group[]; procedural: boolean }[];
  delays: Register[];
  registers: Register[];
  hasRegisters: boolean;
  roms: RomText[];
  /** The register that carries `in_type` on. */
  type: Register | false;
}

function register(name: string, width: number, value: string): Register {
  return { name, width, range: bitRange(width - 1), value };
}

/** Prints the body of a module, cycle by cycle. */
export class BodyPrinter {
  readonly wires: Wires;
  readonly decoders: Decoders;
  readonly cycles: CycleText[];
  readonly roms: Rom[];
  private readonly notes: string[];

  constructor(
    private readonly netlist: Netlist,
    modes: readonly string[],
    inBlock: RomRule,
    private readonly input: Coding,
  ) {
    const sections = sectionsByCycle(netlist);
    const chains = longestChains(netlist);
    this.wires = new Wires(
      netlist,
      sections.flat().flatMap((section) => section.nodes),
    );
    this.decoders = new Decoders(modes);
    this.roms = romsOf(netlist);
    for (const { cycle } of this.roms) this.decoders.reach(cycle);
    this.notes = remarks(netlist.graph, (node) => this.wires.name(node));
    const blocks = sections.map((parts, cycle) => this.blocks(parts, chains[cycle] > LONGEST_WIRE_CHAIN));

    let carried: number[] = [];
    this.cycles = sections.map((parts, cycle) => {
      const nodes = parts.flatMap((section) => section.nodes);
      carried = [...carried, ...nodes].filter((node) => this.wires.lastRead[node] > cycle);
      return {
        cycle,
        next: cycle + 1,
        valid: cycle === 0 ? 'in_valid' : `valid[${cycle - 1}]`,
        decoders: this.decoders
          .declarations(cycle)
          .flatMap(({ name, value }) => statement(`wire ${name} = ${value};`)),
        blocks: blocks[cycle],
        delays: nodes
          .filter((node) => netlist.graph.nodes[node].op === 'delay')
          .map((node) => register(this.wires.name(node), netlist.widths[node], this.value(node))),
        registers: carried.map((node) => this.pipelineRegister(node, cycle)),
        hasRegisters: carried.length > 0 || cycle < this.decoders.lastCycle,
        roms: this.roms
          .filter((rom) => rom.cycle === cycle)
          .map((rom) => romText(rom, this.decoders.width, inBlock)),
        type:
          cycle < this.decoders.lastCycle &&
          register(Decoders.signal(cycle + 1), this.decoders.width, Decoders.signal(cycle)),
      };
    });
  }

  private value(node: number): string {
    const rom = this.roms.find(({ offsets }) => offsets.has(node));
    if (rom) return `${rom.name}[${rom.offsets.get(node)} +: ${this.netlist.widths[node]}]`;
    const own = this.netlist.graph.nodes[node];
    if (own.op === 'input' && this.input.format)
      return decodedLane('in_data', own.lane * this.input.width, this.input);
    return new Expression(this.netlist, this.wires, this.decoders, node).print();
  }

  private pipelineRegister(node: number, cycle: number): Register {
    const width = this.netlist.widths[node];
    const value = this.wires.bits(termOf(node), cycle, 0, width);
    return register(
      this.wires.name(node, cycle + 1),
      width,
      complement(value, this.wires.isInverted(node, cycle + 1)),
    );
  }

  private group(title: string, nodes: number[], procedural: boolean): Group {
    const group: Group = { title, declarations: [], assignments: [] };
    const variables = new Map<string, string[]>();
    for (const node of nodes) {
      const { op } = this.netlist.graph.nodes[node];
      const name = this.wires.name(node);
      const type = `signed ${bitRange(this.netlist.widths[node] - 1)}`;
      const declared = `${type} ${name}`;
      const note = this.notes[node];
      if (op === 'delay') {
        group.declarations.push(...statement(`reg ${declared};`, note));
      } else if (op === 'input' || op === 'table' || !procedural) {
        group.declarations.push(...statement(`wire ${declared} = ${this.value(node)};`, note));
      } else {
        variables.set(type, [...(variables.get(type) ?? []), name]);
        group.assignments.push(...statement(`${name} = ${this.value(node)};`, note));
      }
    }
    for (const [type, names] of variables)
      group.declarations.push(...statement(`reg ${type} ${names.join(', ')};`));
    return group;
  }

  private blocks(sections: Section[], procedural: boolean): CycleText['blocks'] {
    const blocks: Group[][] = [[]];
    let length = 0;
    for (const { label, nodes } of sections) {
      const step = procedural ? LONGEST_BLOCK : nodes.length;
      for (const piece of range(Math.ceil(nodes.length / step))) {
        const members = nodes.slice(piece * step, (piece + 1) * step);
        if (procedural && length + members.length > 2 * LONGEST_BLOCK) {
          blocks.push([]);
          length = 0;
        }
        length += members.length;
        blocks[blocks.length - 1].push(this.group(label, members, procedural));
      }
    }
    return blocks.map((groups) => ({
      groups,
      procedural: groups.some((group) => group.assignments.length > 0),
    }));
  }
}
