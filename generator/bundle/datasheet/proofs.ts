/** The style of each verdict's badge, worst news first. */
const TONES = { refuted: 'fail', undecided: 'stale', proven: 'pass', checked: 'open' };

/** A run of `dctgen prove`. A stale one was run on other RTL. */
export interface Proof {
  tool: string;
  stale: boolean;
  rows: { module: string; claim: string; verdict: keyof typeof TONES; detail: string }[];
  notProven: string[];
}

/** The claims, module by module. A stale verdict loses its colour. */
export function proofTable({ tool, stale, rows, notProven }: Proof): object {
  const tally = Object.keys(TONES).flatMap((verdict) => {
    const { length } = rows.filter((row) => row.verdict === verdict);
    return length > 0 ? [`${length} ${verdict}`] : [];
  });
  return {
    tool,
    stale,
    notProven,
    tally: tally.join(', ') || 'No claims',
    hasChecks: rows.some(({ verdict }) => verdict === 'checked'),
    modules: [...new Set(rows.map(({ module }) => module))].map((module) => ({
      module,
      rows: rows
        .filter((row) => row.module === module)
        .map((row) => ({ ...row, tone: stale ? 'open' : TONES[row.verdict] })),
    })),
  };
}
