/** A place in the stimulus. Runs and vectors count from 1. */
export interface Place {
  run: number;
  runName: string;
  /** The output beat within its run. */
  vector: number;
}

export interface Mismatch extends Place {
  /** Counts from 0. */
  lane: number;
  expected: bigint;
  /** `x` if any bit was unknown or undriven. */
  actual: bigint | 'x';
}

/** A break of timing or protocol. It ends the simulation. */
export interface Fault extends Place {
  message: string;
}

export interface RunResult {
  name: string;
  inputBeats: number;
  outputBeats: number;
  /** From the first input transfer to the last transfer on either side, both included. */
  clocks: number;
  /** Clocks from the first input transfer to the first output transfer, stalls included. */
  latency: number;
  /** Pulses of `error`. */
  errors: number;
}

export interface Transcript {
  passed: boolean;
  /** Output beats compared. */
  vectors: number;
  /** Lanes that were wrong. */
  mismatchCount: number;
  /** The first ten. */
  mismatches: Mismatch[];
  fault?: Fault;
  /** The runs that reached their end. */
  runs: RunResult[];
}

const PLACE = String.raw`run (\d+) \(\s*(\S*)\) vector (\d+)`;
const MISMATCH = new RegExp(String.raw`^MISMATCH ${PLACE} lane (\d+): expected (\S+), got (\S+)`, 'gm');
const FAULT = new RegExp(String.raw`^FAULT ${PLACE}: +(.*)`, 'm');
const RUN = /^RUN \d+ \(\s*(\S*)\): (\d+) in, (\d+) out, (-?\d+) clocks, latency (-?\d+), (\d+) errors/gm;
const VERDICT = /^(PASS|FAIL): (\d+) vectors, (\d+) mismatches/m;

const placeOf = ([, run, runName, vector]: string[]): Place => ({
  run: Number(run),
  runName,
  vector: Number(vector),
});

/** Reads what the testbench printed; undefined if it never reached its verdict. */
export function parseTranscript(log: string): Transcript | undefined {
  const verdict = VERDICT.exec(log);
  if (!verdict) return undefined;
  const fault = FAULT.exec(log);
  return {
    passed: verdict[1] === 'PASS',
    vectors: Number(verdict[2]),
    mismatchCount: Number(verdict[3]),
    mismatches: [...log.matchAll(MISMATCH)].map((match) => ({
      ...placeOf(match),
      lane: Number(match[4]),
      expected: BigInt(match[5]),
      actual: /^-?\d+$/.test(match[6]) ? BigInt(match[6]) : 'x',
    })),
    ...(fault && { fault: { ...placeOf(fault), message: fault[4].trim() } }),
    runs: [...log.matchAll(RUN)].map(([, name, ...counts]) => {
      const [inputBeats, outputBeats, clocks, latency, errors] = counts.map(Number);
      // The testbench's integers are signed, so a count past 2^31 is printed as negative.
      return { name, inputBeats, outputBeats, clocks: clocks >>> 0, latency, errors };
    }),
  };
}

/** Each listed mismatch and the fault, in words. */
export function problemsOf({ mismatches, fault }: Pick<Transcript, 'mismatches' | 'fault'>): string[] {
  const where = ({ run, runName, vector }: Place): string => `run ${run} (${runName}), vector ${vector}`;
  return [
    ...mismatches.map(
      (mismatch) =>
        `Mismatch in ${where(mismatch)}, lane ${mismatch.lane}: expected ${mismatch.expected}, actual ${mismatch.actual}`,
    ),
    ...(fault ? [`Fault in ${where(fault)}: ${fault.message}`] : []),
  ];
}
