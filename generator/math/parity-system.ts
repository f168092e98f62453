/** The unknowns whose sum, modulo 2, is `value`. */
export interface ParityEquation {
  unknowns: Iterable<number>;
  value: number;
}

interface Row {
  unknowns: Set<number>;
  value: number;
}

/** Linear equations over GF(2), taken one by one as long as they agree with those before. */
export class ParitySystem {
  /** Each under its highest unknown. */
  private readonly rows = new Map<number, Row>();

  /** Adds all the equations, or none if they contradict the system. */
  require(...equations: ParityEquation[]): boolean {
    const added: number[] = [];
    for (const equation of equations) {
      const { row, pivot } = this.reduced(equation);
      if (pivot >= 0) {
        this.rows.set(pivot, row);
        added.push(pivot);
      } else if (row.value !== 0) {
        for (const key of added) this.rows.delete(key);
        return false;
      }
    }
    return true;
  }

  /** The solution in which every free unknown is 0. */
  solve(count: number): Uint8Array {
    const values = new Uint8Array(count);
    for (let unknown = 0; unknown < count; unknown++) {
      const { unknowns, value } = this.rows.get(unknown) ?? { unknowns: [], value: 0 };
      values[unknown] = [...unknowns].reduce((total, other) => total ^ values[other], value);
    }
    return values;
  }

  private reduced(equation: ParityEquation): { row: Row; pivot: number } {
    const row = { unknowns: new Set<number>(), value: 0 };
    for (let next = equation; ;) {
      for (const unknown of next.unknowns) if (!row.unknowns.delete(unknown)) row.unknowns.add(unknown);
      row.value ^= next.value;
      let pivot = -1;
      for (const unknown of row.unknowns) pivot = Math.max(pivot, unknown);
      const known = this.rows.get(pivot);
      if (!known) return { row, pivot };
      next = known;
    }
  }
}
