/** `refuted` comes with a counterexample. `checked` holds for `depth` clocks from reset, and is no proof. */
export type Verdict = 'proven' | 'checked' | 'refuted' | 'undecided';

/** Inputs on which the RTL does wrong. */
export interface Counterexample {
  /** What goes wrong, in a sentence. */
  summary: string;
  /** For each clock, signals and their values. A list is a value a lane; values are decimal. */
  clocks: Record<string, string | string[]>[];
}

/** One claim about one module, and how far it holds. */
export interface Finding {
  kind: 'arithmetic' | 'handshake';
  module: string;
  /** A short sentence, such as "A stalled beat holds". */
  claim: string;
  verdict: Verdict;
  /** How it was shown and under what assumptions, or why it could not be decided. */
  detail: string;
  /** With `checked`. */
  depth?: number;
  /** With `refuted`. */
  counterexample?: Counterexample;
}
