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
}

/** Shifts and adds that compute one constant matrix product. */
export interface Network {
  inputs: number;
  /** Each reads only earlier nodes. */
  adders: NetworkAdder[];
  /** Null for a row of zeros. */
  outputs: (NetworkTerm | null)[];
}

/** One rewiring for gates. */
export interface GatePrices {
  seed: number;
  /** Adders between registers, and what a register's bit costs in full adders. */
  registers?: { pipeline: number; price: number };
}

export interface SolveOptions {
  objective: 'area' | 'delay';
  /** 0 is one quick greedy pass, for estimates; 1 is the default; each step up searches longer. */
  effort: number;
  /** Typical bits of an input, to weigh wide adders against narrow ones. */
  inputWidth: number;
  /** Whether a wire that is both added and subtracted costs inverters, as on iCE40. True unless given. */
  costlyInverters?: boolean;
  /** Rewire the whole network for gates, not for LUTs. */
  gatePrices?: GatePrices;
}
