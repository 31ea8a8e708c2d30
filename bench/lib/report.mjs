// Results as Markdown tables, aligned so that they also read well in a terminal.
import { subjectOf } from './measure.mjs';

/** The first column is aligned left and the others right. */
export function formatTable(header, rows) {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => row[column].length)));
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column === 0 ? '-' : ':'));
  const pad = (cell, column) => (column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]));
  return [header, rule, ...rows].map((row) => `| ${row.map(pad).join(' | ')} |`).join('\n');
}

export function formatResults(results) {
  const names = [...new Set(results.flatMap((result) => result.programs.map((program) => program.name)))];
  const rows = results.map((result) => [
    result.name,
    ...names.map((name) => result.programs.find((program) => program.name === name)?.seconds.toFixed(3) ?? ''),
    result.ratio?.toFixed(2) ?? '',
    subjectOf(result).peakMb.toFixed(0),
  ]);
  return formatTable(['job', ...names, 'ratio', 'peak MB'], rows);
}

export function formatChecks(checks) {
  const rows = checks.map(({ name, value, bound, limit, met }) => [
    name,
    value.toFixed(2),
    `${bound} ${limit}`,
    met ? 'met' : 'MISSED',
  ]);
  return formatTable(['measure', 'value', 'limit', 'result'], rows);
}
