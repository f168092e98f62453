import { Refusal } from '../errors.js';
import { readUserText } from './read-file.js';

function isFlat(value: unknown): boolean {
  return (
    value === null ||
    typeof value !== 'object' ||
    (Array.isArray(value) && value.every((item) => typeof item !== 'object'))
  );
}

function inline(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) => {
    if (typeof item !== 'bigint') return item;
    return Number.isSafeInteger(Number(item)) ? Number(item) : String(item);
  });
}

/** JSON that people can read and compare: a matrix has a row a line, and a list of records one each. */
export function formatJson(value: unknown, indent = ''): string {
  if (isFlat(value)) return inline(value) ?? 'null';
  const inner = `${indent}  `;
  if (Array.isArray(value))
    return `[\n${value.map((item) => inner + (inline(item) ?? 'null')).join(',\n')}\n${indent}]`;
  const fields = Object.entries(value as object).filter(([, item]) => item !== undefined);
  if (fields.length === 0) return '{}';
  return `{\n${fields.map(([key, item]) => `${inner}${inline(key)}: ${formatJson(item, inner)}`).join(',\n')}\n${indent}}`;
}

/** Far more than any file of ours has, and far less than the stack takes. */
const DEEPEST = 64;

export function checkDepth(content: unknown, source: string, depth = 0): void {
  if (typeof content !== 'object' || content === null) return;
  if (depth === DEEPEST)
    throw new Refusal(`${source} is nested more than ${DEEPEST} deep, so dctgen did not write it.`);
  for (const item of Object.values(content)) checkDepth(item, source, depth + 1);
}

/** Refuses text that is not JSON, in the words that `complaint` makes of the parser's own. */
export function parseJson(text: string, complaint: (cause: string) => string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Refusal(complaint((error as Error).message.replace(/[^ -~]+/g, ' ')));
  }
}

export function readJson(path: string): unknown {
  const content = parseJson(readUserText(path), (cause) => `${path} is not valid JSON: ${cause}`);
  checkDepth(content, path);
  return content;
}
