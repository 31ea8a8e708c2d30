/** What `--help` and `--version` print. */
import { version } from '../../package.json';
import { type Flag, FLAGS } from './flags';

const WIDTH = 80;
const INDENT = 26;
const DOC_LINE = new RegExp(`\\S.{0,${WIDTH - INDENT - 1}}(?= |$)`, 'g');

export const VERSION = `munger ${version}\n`;

function describe({ flag, short, value, optionalValue, doc }: Flag): string {
  const usage = `${short ? `${short}, ` : ''}${flag}${value ? ` <${value}>` : optionalValue ? `[=${optionalValue}]` : ''}`;
  return `${`  ${usage} `.padEnd(INDENT)}${doc.match(DOC_LINE)!.join(`\n${' '.repeat(INDENT)}`)}\n`;
}

export const HELP = `Usage: munger [options] [script [arguments...]]

Munger, a Lisp for text processing. With no script and no -e, it reads forms
from stdin.

Options:
${FLAGS.map(describe).join('')}`;
