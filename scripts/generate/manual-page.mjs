// munger.1: the text of docs/munger.1.in, with the options and the reference in place of their markers.
import { readFileSync } from 'node:fs';
import { byTopic, explanationOf } from './entries.mjs';

const WIDTH = 78;

const escape = (text) => text.replaceAll('\\', '\\e').replaceAll('-', '\\-').replaceAll("'", '\\(aq');

function fill(sentence) {
  const lines = [''];
  for (const word of escape(sentence).split(' ')) {
    if (lines.at(-1) && lines.at(-1).length + word.length >= WIDTH) lines.push('');
    lines[lines.length - 1] += (lines.at(-1) ? ' ' : '') + word;
  }
  return lines.map((line) => line.replace(/^\./, '\\&.'));
}

function paragraphLines(text, index) {
  return [...(index > 0 ? ['.br'] : []), ...text.split(/(?<=[^.]\.) (?=[A-Z])/).flatMap(fill)];
}

function entryLines({ usage, kind, doc }) {
  const note = kind === 'function' ? '' : ` \\(em ${kind}`;
  return ['.TP', `\\fB${escape(usage)}\\fR${note}`, ...doc.split('\n').flatMap(paragraphLines)];
}

function flagLines({ flag, value, optionalValue, ...texts }) {
  const heading = `\\fB${escape(flag)}\\fR${value ? ` \\fI${value}\\fR` : optionalValue ? `[=\\fI${optionalValue}\\fR]` : ''}`;
  return ['.TP', heading, ...paragraphLines(explanationOf(texts).replaceAll('`', ''))];
}

export function manualPage({ entries, moduleEntries, flags }) {
  const reference = byTopic([...entries, ...Object.values(moduleEntries).flat()]).flatMap(([title, each]) => [
    `.SS ${escape(title)}`,
    ...each.flatMap(entryLines),
  ]);
  return readFileSync('docs/munger.1.in', 'utf8')
    .replace('@OPTIONS@', () => flags.flatMap(flagLines).join('\n'))
    .replace('@REFERENCE@', () => reference.join('\n'));
}
