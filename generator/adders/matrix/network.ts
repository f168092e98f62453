/** ±node · 2^shift. Nodes count the inputs first, then the adders. */
export interface NetworkTerm {
  node: number;
  /** May be negative where the node is provably a multiple of 2^−shift. */
  shift: number;
  negative: boolean;
}

export interface NetworkAdder {
  /** The adder's value is the sum of the two terms. Both may be negative: signs are settled later. */
  left: NetworkTerm;
  right: NetworkTerm;
  /** A lower-case word for the wire's name in the RTL, such as "fold" for a butterfly. */
  role?: string;
  /** Rewiring had it work on complements; the next rewiring starts from there. */
  complemented?: boolean;
}

/** Shifts and adds that compute one constant matrix product. */
export interface Network {
  inputs: number;
  /** Each reads only earlier nodes. */
  adders: NetworkAdder[];
  /** Null for a row of zeros. */
  outputs: (NetworkTerm | null)[];
}

export interface RegisterPrices {
  /** Adders between registers. */
  pipeline: number;
  /** What a register's bit costs, where an adder's bit costs 1. */
  price: number;
  /** A flip-flop is free in the cell of an adder's bit that nothing else reads, as on iCE40. */
  sharesCell?: boolean;
}

/** What rewiring minimises. */
export interface Prices {
  /** Typical bits of an input, to weigh wide adders against narrow ones. */
  inputWidth: number;
  /** Whether a wire that is both added and subtracted costs inverters, as on iCE40. */
  costlyInverters: boolean;
  /** Count gates, not LUTs. */
  gates?: boolean;
  registers?: RegisterPrices;
  /** The network is a part of a larger one, so its inputs and outputs may have any sign and polarity. */
  openEnds?: boolean;
  /** Later stages read its outputs, and can take them either way up. */
  openOutputs?: boolean;
}

export interface SolveOptions extends Omit<Prices, 'costlyInverters' | 'openEnds'> {
  objective: 'area' | 'delay';
  /** 0 is one quick greedy pass, for estimates; 1 is the default; each step up searches longer. */
  effort: number;
  /** True unless given. */
  costlyInverters?: boolean;
  /** Of the rewiring of the whole network: its seed, and the share of its usual work. */
  seed?: number;
  share?: number;
}
