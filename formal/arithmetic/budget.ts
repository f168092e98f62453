import { Undecided } from './circuit/netlist.js';

/** A weight takes about 100 bytes, and Node's heap may be as small as 2 GB. */
const MOST_WEIGHTS = 12_000_000;

/** Stops a proof that would outlast the time limit or outgrow the memory. */
export class Budget {
  private weights = 0;

  /** `deadline` is in the milliseconds of `Date.now()`. */
  constructor(private readonly deadline = Infinity) {}

  /** `weights` more are kept in memory. */
  spend(weights = 0): void {
    this.weights += weights;
    if (this.weights > MOST_WEIGHTS)
      throw new Undecided('The core is too large for the proof to hold in memory.');
    if (Date.now() > this.deadline)
      throw new Undecided('The time limit came first. Allow more with --time-limit.');
  }
}
