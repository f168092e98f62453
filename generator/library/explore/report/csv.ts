import Papa from 'papaparse';
import { type Measure, MEASURES, optionKeys, optionText, type Sweep } from './sweep.js';

/** A point a row. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function sweepCsv({ points }: Sweep): string {
  const options = optionKeys(points).filter((key) => key !== 'target');
  const measures = (Object.keys(MEASURES) as Measure[]).filter((key) =>
    points.some((point) => key in point.measures),
  );
  const rows = points.map((point) => [
    point.number,
    ...options.map((key) =>
      typeof point.request[key] === 'number' ? point.request[key] : optionText(point.request[key]),
    ),
    point.target,
    point.status,
    point.pareto,
    ...measures.map((key) => point.measures[key]),
    point.bundle,
    point.problem?.replace(/\s*\n\s*/g, ' '),
  ]);
  const header = ['point', ...options, 'target', 'status', 'pareto', ...measures, 'bundle', 'problem'];
  return `${Papa.unparse([header, ...rows], { newline: '\n', escapeFormulae: /^\s*[=+\-@]|^[\t\r]/ })}\n`;
}
