/** A function of the inputs: twice its number, plus 1 for its complement. Equal literals are equal functions. */
export type Literal = number;

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;
/** What another frame or an unwritten register holds. It spreads as Verilog's x does. */
export const UNKNOWN: Literal = -1;

export const negated = (literal: Literal): Literal => (literal === UNKNOWN ? UNKNOWN : literal ^ 1);

/** Boolean functions in a normal form that forgets order, grouping and polarity. */
export class Logic {
  private readonly literals = new Map<string, Literal>();
  private readonly conjunctions = new Map<Literal, Literal[]>();

  variable(name: string): Literal {
    const known = this.literals.get(name) ?? 2 * (this.literals.size + 1);
    this.literals.set(name, known);
    return known;
  }

  all(literals: Literal[]): Literal {
    if (literals.includes(FALSE)) return FALSE;
    if (literals.includes(UNKNOWN)) return UNKNOWN;
    const factors = [...new Set(literals.flatMap((one) => this.conjunctions.get(one) ?? one))]
      .filter((one) => one !== TRUE)
      .sort((a, b) => a - b);
    if (factors.length < 2) return factors[0] ?? TRUE;
    const result = this.variable(`&${factors.join()}`);
    this.conjunctions.set(result, factors);
    return result;
  }

  any(literals: Literal[]): Literal {
    return negated(this.all(literals.map(negated)));
  }

  mux(when: Literal, high: Literal, low: Literal): Literal {
    if (when === TRUE || high === low) return high;
    if (when === FALSE) return low;
    if ([when, high, low].includes(UNKNOWN)) return UNKNOWN;
    if (when & 1) return this.mux(when ^ 1, low, high);
    if (high & 1) return this.mux(when, high ^ 1, low ^ 1) ^ 1;
    return this.variable(`?${when},${high},${low}`);
  }

  /** A full adder on known bits. Inverting all three inverts both results. */
  add(bits: Literal[]): [sum: Literal, carry: Literal] {
    const [a, b, c] = bits.toSorted((one, other) => one - other);
    if (a >> 1 === b >> 1) return a === b ? [c, a] : [c ^ 1, c];
    if (b >> 1 === c >> 1) return b === c ? [a, b] : [a ^ 1, a];
    const flip = a & 1;
    const key = `${a ^ flip},${b ^ flip},${c ^ flip}`;
    return [this.variable(`+${key}`) ^ flip, this.variable(`^${key}`) ^ flip];
  }
}
