// Results as Markdown tables, aligned so that they also read well in a terminal.
import { subjectsOf } from './measure.mjs';

/** The first column is aligned left and the others right. */
export function formatTable(header, rows) {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => row[column].length)));
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column === 0 ? '-' : ':'));
  const pad = (cell, column) => (column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]));
  return [header, rule, ...rows].map((row) => `| ${row.map(pad).join(' | ')} |`).join('\n');
}

const namesOf = (programs) => [...new Set(programs.map((program) => program.name))];
const programOf = (result, name) => result.programs.find((program) => program.name === name);

// A column is its heading, and a function from a result to its cell.
const secondsColumn = (name) => [name, (result) => programOf(result, name)?.seconds.toFixed(3)];

function ratioColumns(results) {
  if (!results.some((result) => result.spread)) return [['ratio', (result) => result.ratio?.toFixed(2)]];
  const ratioColumn = (name) => [`${name} ratio`, (result) => programOf(result, name)?.ratio?.toFixed(2)];
  return [
    ...namesOf(results.flatMap(subjectsOf)).map(ratioColumn),
    ['slowest/fastest', (result) => result.spread?.toFixed(2)],
  ];
}

export function formatResults(results) {
  const columns = [
    ['job', (result) => result.name],
    ...namesOf(results.flatMap((result) => result.programs)).map(secondsColumn),
    ...ratioColumns(results),
    ['peak MB', (result) => Math.max(...subjectsOf(result).map((subject) => subject.peakMb)).toFixed(0)],
  ];
  return formatTable(
    columns.map(([heading]) => heading),
    results.map((result) => columns.map(([, cellOf]) => cellOf(result) ?? '')),
  );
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
