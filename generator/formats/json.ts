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
