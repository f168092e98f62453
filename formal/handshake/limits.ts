import type { Finding } from '../finding.js';
import { COUNT_CLAIM } from './counting.js';
import type { Core, Part } from './survey.js';

/** What the findings leave out, in plain sentences. */
export function limitsOf(
  { subject, parts, shapes }: Core,
  gatesValid: boolean,
  findings: Finding[],
): string[] {
  const about = (test: (part: Part) => boolean, sentence: (names: string) => string): string[] => {
    const names = parts.filter(test).map(({ path }) => path.join('.'));
    return names.length > 0 ? [sentence(names.join(', '))] : [];
  };
  const isCounted = (part: Part): boolean =>
    findings.some(({ module, claim }) => module === part.subject.name && claim === COUNT_CLAIM);
  const isWrapper = findings.some(
    ({ module, claim }) => module === subject.name && claim.startsWith('tuser'),
  );
  return [
    ...(gatesValid
      ? []
      : [
          'This bundle does not promise a low m_axis_tvalid between the fall of aresetn and the next clock edge, so that is not proven. Generate it again to get it.',
        ]),
    ...about(
      ({ kind }) => kind === 'window',
      (names) =>
        `The data of ${names} may change during a stall, by design, in lanes that lie outside the vector. Only its valid and user bits are proven to hold; the next part reads the data only as it takes the beat.`,
    ),
    ...about(
      (part) => !isCounted(part),
      (names) => `Beats are not counted part by part in ${names}, but only through the whole core.`,
    ),
    ...(shapes
      ? [
          'The count of beats leaves out other shapes of block, gaps in the input, malformed blocks and the error output.',
        ]
      : []),
    ...about(
      ({ kind }) => ['other', 'serial', 'window'].includes(kind),
      (names) =>
        `The handshake proofs do not show that each sample comes out in the right place, or with the right value, in ${names}.`,
    ),
    ...(isWrapper
      ? []
      : ['The values of m_axis_tuser and m_axis_tlast are not proven, only that they hold in a stall.']),
    'The handshake proofs say nothing of latency or throughput.',
  ];
}
