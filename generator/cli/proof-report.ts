import type { Counterexample, Finding } from '../../formal/finding.js';
import type { ProofReport } from '../library/prove.js';
import { counted } from '../messages.js';
import type { Outcome } from './command.js';

/** A longer trace is in the JSON. */
const CLOCKS_SHOWN = 24;

/** A line a clock. Clocks that repeat the one before share its line. */
function traceLines({ clocks }: Counterexample): string[] {
  const texts = clocks.map((signals) =>
    Object.entries(signals)
      .map(([name, value]) => `${name}=${[value].flat().join(',')}`)
      .join(' '),
  );
  const starts = [...texts.keys()].filter((clock) => texts[clock] !== texts[clock - 1]);
  const lines = starts.map((first, at) => {
    const last = (starts[at + 1] ?? texts.length) - 1;
    return `${last > first ? `clocks ${first}…${last}` : `clock ${first}`}: ${texts[first]}`;
  });
  return lines.length > CLOCKS_SHOWN
    ? ['The first clocks are in the JSON.', ...lines.slice(-CLOCKS_SHOWN)]
    : lines;
}

/** The method of a proven handshake claim is in the JSON and the datasheet; a core has dozens. */
function findingLines({ kind, claim, verdict, detail, counterexample }: Finding): string[] {
  const details = [
    ...(verdict !== 'proven' || kind === 'arithmetic' ? [detail] : []),
    ...(counterexample && counterexample.summary !== detail ? [counterexample.summary] : []),
    ...(counterexample ? traceLines(counterexample) : []),
  ];
  const badge = verdict === 'refuted' ? 'REFUTED' : verdict;
  return [`  ${badge.padEnd(9)}  ${claim}`, ...details.map((line) => `${' '.repeat(15)}${line}`)];
}

function headline({ top, verdict, findings, version, yosys }: ProofReport): string {
  const tally = Object.entries({
    refuted: 'refuted',
    undecided: 'undecided',
    proven: 'proven',
    checked: 'checked to a depth',
  }).flatMap(([own, words]) => {
    const { length } = findings.filter((finding) => finding.verdict === own);
    return length > 0 ? [`${counted(length, 'claim')} ${words}`] : [];
  });
  const word = { proven: 'PASS', refuted: 'FAIL', undecided: 'UNDECIDED' }[verdict];
  return `${word}: ${top}, read by ${yosys === 'embedded' ? 'the embedded ' : ''}Yosys ${version}: ${tally.join(', ')}.`;
}

export function proofOutcome(report: ProofReport): Outcome {
  const { findings, notProven, verdict } = report;
  const modules = [...new Set(findings.map(({ module }) => module))];
  const lines = [
    ...modules.flatMap((module) => [
      module,
      ...findings.filter((each) => each.module === module).flatMap(findingLines),
    ]),
    ...(notProven.length > 0 ? ['Not proven:', ...notProven.map((line) => `  - ${line}`)] : []),
    headline(report),
  ];
  return {
    json: report,
    text: lines.join('\n'),
    failed: verdict === 'refuted',
    undecided: verdict === 'undecided',
  };
}
