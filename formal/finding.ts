export const PROOF_KINDS = ['arithmetic', 'handshake'] as const;
export type ProofKind = (typeof PROOF_KINDS)[number];

/** `refuted` comes with a counterexample. `checked` holds for `depth` clocks from reset, and is no proof. */
export const VERDICTS = ['proven', 'checked', 'refuted', 'undecided'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** Inputs on which the RTL does wrong. */
export interface Counterexample {
  /** What goes wrong, in a sentence. */
  summary: string;
  /** For each clock, signals and their values. A list is a value a lane; values are decimal. */
  clocks: Record<string, string | string[]>[];
}

/** One claim about one module, and how far it holds. */
export interface Finding {
  kind: ProofKind;
  module: string;
  /** A short sentence, such as "A stalled beat holds". */
  claim: string;
  verdict: Verdict;
  /** How it was shown and under what assumptions, or why it could not be decided. */
  detail: string;
  /** Clocks from reset within which no run has a fault. */
  depth?: number;
  /** With `refuted`. */
  counterexample?: Counterexample;
}

/** The worst verdict. A claim that is checked to its depth does not hold back the others. */
export function verdictOf(findings: Finding[]): Exclude<Verdict, 'checked'> {
  const worst = (['refuted', 'undecided'] as const).find((bad) =>
    findings.some(({ verdict }) => verdict === bad),
  );
  return worst ?? 'proven';
}
