import { checkArithmetic } from '../../formal/arithmetic/index.js';
import { subjectsOf } from '../../formal/arithmetic/subject.js';
import { arithmeticLimits, otherLimits, sharedArithmetic } from '../../formal/coverage.js';
import { type Finding, type ProofKind, verdictOf } from '../../formal/finding.js';
import { proveHandshake } from '../../formal/handshake/index.js';
import { readModules } from '../../formal/modules.js';
import { chooseYosys, type YosysSource } from '../../fpga/yosys.js';
import { DEFAULT_TIME_LIMIT, Job, type JobOptions } from '../../sim/job.js';
import { Refusal } from '../errors.js';
import { checkOptions, idleNote } from '../messages.js';
import { type Bundle, openBundle } from './bundle.js';
import { refreshDatasheet } from './datasheet.js';
import { readRtl, rtlHash, saveProof } from './reports.js';
import { proofSettings } from './tool-settings.js';

export interface ProveOptions extends JobOptions {
  /** Default: both. */
  only?: ProofKind;
  /** Clocks from reset, for a handshake claim with no proof. */
  depth?: number;
  /** Default: the Yosys on PATH, or else the embedded one. */
  yosys?: YosysSource;
}

export interface ProofReport {
  top: string;
  only?: ProofKind;
  /** `refuted` if any finding is, or else `undecided` if any is. */
  verdict: 'proven' | 'refuted' | 'undecided';
  passed: boolean;
  findings: Finding[];
  /** What no finding covers. */
  notProven: string[];
  /** Of Yosys. */
  version: string;
  yosys: YosysSource;
  /** SHA-256 of the RTL that was read. */
  rtlHash: string;
}

/** Formal checks of a bundle's RTL as it is on disk. The result is saved under its `reports/`. */
export async function prove(dir: string, options: ProveOptions = {}): Promise<ProofReport> {
  checkOptions(proofSettings, options);
  const bundle = openBundle(dir);
  try {
    const report = await proveBundle(bundle, options);
    saveProof(dir, report, options.progress);
    return report;
  } finally {
    // If the RTL cannot be read any more, an earlier proof is stale.
    refreshDatasheet(bundle, options.progress);
  }
}

async function proveBundle({ dir, manifest, design }: Bundle, options: ProveOptions): Promise<ProofReport> {
  const { only, depth, timeLimit = DEFAULT_TIME_LIMIT, progress } = options;
  const { top } = manifest;
  const isStream = manifest.interface === 'axis';
  if (only === 'handshake' && !isStream)
    throw new Refusal(`${top} has no AXI4-Stream ports, and so no handshake. Leave out --only handshake.`);
  const wants = { arithmetic: only !== 'handshake', handshake: isStream && only !== 'arithmetic' };
  for (const note of idleNote(depth !== undefined && !wants.handshake, '--depth', 'it is for the handshake'))
    progress?.(`Note: ${note}`);

  const yosys = chooseYosys(options.yosys);
  const rtl = readRtl(dir, manifest);
  const deadline = Date.now() + 1000 * timeLimit;
  const subjects = wants.arithmetic ? subjectsOf(manifest, design) : [];
  const { modules, version, handshake } = await Job.run(options, async (job) => {
    job.announce(`Reading ${top} back through Yosys`);
    const read = await readModules({ job, yosys, rtl }, 'words', top);
    return {
      ...read,
      handshake: wants.handshake && (await proveHandshake({ job, yosys, manifest, design, rtl, depth })),
    };
  });
  // Outside the job, whose signal handlers would have to wait for this.
  const arithmetic = subjects.map((subject) => {
    progress?.(`Proving the arithmetic of ${subject.module}`);
    return checkArithmetic(modules, top, subject, deadline);
  });
  if (wants.arithmetic && subjects.length === 0) arithmetic.push(sharedArithmetic(manifest));

  const findings = [...arithmetic, ...(handshake ? handshake.findings : [])];
  const notProven = [
    ...(wants.arithmetic
      ? arithmeticLimits(design, subjects.length > 0)
      : ['The arithmetic, which --only handshake leaves out.']),
    ...(handshake
      ? handshake.notProven
      : isStream
        ? ['The handshake, which --only arithmetic leaves out.']
        : []),
    ...otherLimits(findings, rtl),
  ];
  const verdict = verdictOf(findings);
  return {
    top,
    ...(only && { only }),
    verdict,
    passed: verdict === 'proven',
    findings,
    notProven,
    version,
    yosys,
    rtlHash: rtlHash(rtl),
  };
}
