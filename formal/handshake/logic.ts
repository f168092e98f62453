/** Twice a node's number, plus one if it is inverted. */
export type Bit = number;
export const LOW: Bit = 0;
export const HIGH: Bit = 1;
export const not = (bit: Bit): Bit => bit ^ 1;
export const constant = (value: number, width: number): Bit[] =>
  Array.from({ length: width }, (_, level) => Math.floor(value / 2 ** level) % 2);

/** Why a piece of RTL cannot be turned into gates. Its claims stay undecided. */
export class Unmodelled extends Error {}

const MOST_NODES = 4_000_000;

interface Register {
  next: () => Bit;
  /** It only remembers for a monitor, and is no part of the RTL. */
  watches: boolean;
}

/** What some bits depend on. Each list holds node numbers, and a gate comes after its operands. */
export interface Cone {
  inputs: number[];
  registers: number[];
  next: Bit[];
  gates: number[];
}

/** AND gates, inverters and registers on one clock. A register's logic is built only when a cone reaches it. */
export class Logic {
  readonly left: Bit[] = [-1];
  readonly right: Bit[] = [-1];
  /** Of inputs and registers, by node. Two models of the same RTL agree on them. */
  readonly names = new Map<number, string>();
  private readonly registers = new Map<number, Register>();
  private readonly gates = new Map<number, Bit>();
  private readonly pasts = new Map<Bit, Bit>();

  private node(left: Bit, right: Bit): Bit {
    if (this.left.length > MOST_NODES) throw new Unmodelled(`it takes over ${MOST_NODES} gates`);
    this.right.push(right);
    return 2 * (this.left.push(left) - 1);
  }

  /** Any value, afresh on each clock. */
  input(name?: string): Bit {
    const bit = this.node(-1, -1);
    if (name) this.names.set(bit >> 1, name);
    return bit;
  }

  /** It starts with any value. Only the RTL's own registers have names. */
  register(next: (self: Bit) => Bit, name?: string): Bit {
    const bit = this.input(name);
    let built: Bit | undefined;
    this.registers.set(bit >> 1, { next: () => (built ??= next(bit)), watches: !name });
    return bit;
  }

  /** The bit's value on the clock before. */
  past(bit: Bit): Bit {
    if (bit <= HIGH) return bit;
    const plain = bit & ~1;
    const past = this.pasts.get(plain) ?? this.register(() => plain);
    this.pasts.set(plain, past);
    return past ^ (bit & 1);
  }

  and(a: Bit, b: Bit): Bit {
    if (a > b) return this.and(b, a);
    if (a === LOW || a === not(b)) return LOW;
    if (a === HIGH || a === b) return b;
    const key = a * 2 ** 24 + b;
    let gate = this.gates.get(key);
    if (gate === undefined) this.gates.set(key, (gate = this.node(a, b)));
    return gate;
  }

  or(a: Bit, b: Bit): Bit {
    return not(this.and(not(a), not(b)));
  }

  xor(a: Bit, b: Bit): Bit {
    return this.or(this.and(a, not(b)), this.and(not(a), b));
  }

  choose(select: Bit, high: Bit, low: Bit): Bit {
    return high === low ? high : this.or(this.and(select, high), this.and(not(select), low));
  }

  all(bits: Bit[]): Bit {
    return [...new Set(bits)].reduce((total, bit) => this.and(total, bit), HIGH);
  }

  any(bits: Bit[]): Bit {
    return not(this.all(bits.map(not)));
  }

  same(a: Bit, b: Bit): Bit {
    return not(this.xor(a, b));
  }

  equal(a: Bit[], b: Bit[]): Bit {
    return this.all(a.map((bit, index) => this.same(bit, b[index])));
  }

  unchanged(bit: Bit): Bit {
    return this.same(bit, this.past(bit));
  }

  /** A register of the RTL that it does not `keep` counts as an input, which only adds behaviours. */
  cone(roots: Bit[], keep: (node: number, distance: number) => boolean = () => true): Cone {
    const cone: Cone = { inputs: [], registers: [], next: [], gates: [] };
    const seen = new Set([0]);
    for (let [distance, stack] = [0, [...roots]]; stack.length > 0; distance++) {
      const further: Bit[] = [];
      for (let bit = stack.pop(); bit !== undefined; bit = stack.pop()) {
        const node = bit >> 1;
        if (seen.has(node)) continue;
        seen.add(node);
        const register = this.registers.get(node);
        if (this.left[node] >= 0) {
          cone.gates.push(node);
          stack.push(this.left[node], this.right[node]);
        } else if (register && (register.watches || keep(node, distance))) {
          cone.registers.push(node);
          cone.next.push(register.next());
          (register.watches ? stack : further).push(register.next());
        } else cone.inputs.push(node);
      }
      stack = further;
    }
    cone.gates.sort((a, b) => a - b);
    return cone;
  }
}
