import { distance } from 'fastest-levenshtein';
import type { z } from 'zod';
import { Refusal } from './errors.js';

/** "input-width" for inputWidth. */
export function optionName(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** "--input-width" for inputWidth. */
export function flagOf(key: string): string {
  return `--${optionName(key)}`;
}

/** " Did you mean x?" if a candidate is close to the word, and otherwise nothing. */
export function suggestion(word: string, candidates: readonly string[]): string {
  const apart = (candidate: string): number =>
    word.length > 4 && candidate.includes(word.replace(/^-+/, ''))
      ? 1
      : distance(word.toLowerCase(), candidate);
  const [nearest] = [...candidates].sort((a, b) => apart(a) - apart(b));
  return nearest !== undefined && apart(nearest) <= Math.max(2, word.length / 3)
    ? ` Did you mean ${nearest}?`
    : '';
}

/** "a, b or c" */
export function alternatives(items: readonly unknown[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} or ${String(items.at(-1))}`;
}

export function nearestOf(value: number, candidates: readonly number[]): number {
  return candidates.reduce((best, candidate) =>
    Math.abs(candidate - value) < Math.abs(best - value) ? candidate : best,
  );
}

/** A user's value, quoted and cut short. */
export function shown(value: unknown): string {
  // Only the start is shown, so the rest is not visited, however deep it is.
  let room = 60;
  const start = (_: string, item: unknown): unknown =>
    room-- < 0 ? null : typeof item === 'bigint' ? Number(item) : item;
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  const text = (isNumber ? undefined : JSON.stringify(value, start)) ?? String(value);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** The note on an option that is accepted, though it does nothing for the request. None if it is not `idle`. */
export function idleNote(idle: boolean, option: string, reason: string): string[] {
  return idle ? [`${option} changes nothing here: ${reason}.`] : [];
}

/** How each note starts that weighs a band core against the exact one. A sweep finds them by it. */
export const RIVAL_NOTE = '--theta saves';

const TYPE_NAMES: Record<string, string> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
};

/** Zod's words for these are dropped, so any message is the schema's own: a limit in full, or advice on a choice. */
const WORDED_HERE = ['too_small', 'too_big', 'invalid_value'];
const NO_MESSAGE = { message: '' };

function complaint(issue: z.core.$ZodIssue, subject: string, schema: z.ZodType): string {
  const given = `not ${shown(issue.input)}`;
  if (issue.input === undefined && issue.code !== 'custom') {
    const help = (schema as Partial<z.ZodObject>).shape?.[String(issue.path[0])]?.description;
    return `${subject} is missing${help && issue.path.length === 1 ? ` (${help})` : ''}.`;
  }
  switch (issue.code) {
    case 'invalid_type':
      return `${subject} must be ${TYPE_NAMES[issue.expected] ?? issue.expected}, ${given}.`;
    case 'too_small':
      if (issue.input === '') return `${subject} must not be empty.`;
      if (issue.origin === 'array') return `${subject} must have at least ${issue.minimum} entries.`;
      return `${subject} must be ${issue.message || `${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`}, ${given}.`;
    case 'too_big':
      if (issue.origin === 'array') return `${subject} must have at most ${issue.maximum} entries.`;
      return `${subject} must be ${issue.message || `${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}`}, ${given}.`;
    case 'invalid_value': {
      const hint = typeof issue.input === 'string' ? suggestion(issue.input, issue.values.map(String)) : '';
      return `${subject} must be ${alternatives(issue.values)}, ${given}.${hint}${issue.message && `\n${issue.message}`}`;
    }
    case 'unrecognized_keys':
      return `${subject} has the unknown field ${shown(issue.keys[0])}.`;
    default:
      return `${subject}: ${issue.message}`;
  }
}

/** Checks the options of a library call, which a JavaScript caller may have mistyped. */
export function checkOptions(shape: Record<string, z.ZodType>, options: object): void {
  const keys = Object.keys(shape);
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!keys.includes(key)) throw new Refusal(`There is no option ${shown(key)}.${suggestion(key, keys)}`);
    parseOrRefuse(shape[key], value, (path) => [key, ...path].join('.'));
  }
}

/** Parses a value, or refuses it in the user's terms. `subject` names the field at a path; by default as a flag. */
export function parseOrRefuse<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  subject = (path: string[]): string =>
    path.length === 0
      ? 'The request'
      : flagOf(path[0]) +
        path
          .slice(1)
          .map((step) => `[${step}]`)
          .join(''),
): z.output<Schema> {
  const result = schema.safeParse(value, {
    reportInput: true,
    error: ({ code }) => (WORDED_HERE.includes(code) ? NO_MESSAGE : undefined),
  });
  if (result.success) return result.data;
  const lines = result.error.issues
    .slice(0, 3)
    .map((issue) => complaint(issue, subject(issue.path.map(String)), schema));
  throw new Refusal(lines.join('\n'));
}

/** Refuses a number that is not allowed, with the nearest that is. */
export function checkOneOf(flag: string, value: number, allowed: number[], context = ''): void {
  if (allowed.includes(value)) return;
  throw new Refusal(
    `${flag} must be ${alternatives(allowed)}${context}, not ${value}. Try ${flag} ${nearestOf(value, allowed)}.`,
  );
}
