/** Reshapes byte strings. */
import { Fault } from '../os/fault';
import { LONGEST_STRING } from './bytes';
import { replaceEach } from './replace';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

export function chomp(text: string): string {
  let end = text.length;
  for (; end > 0; end--) {
    const byte = text.charCodeAt(end - 1);
    if (byte !== LINE_FEED && byte !== CARRIAGE_RETURN) break;
  }
  return text.slice(0, end);
}

export function reverseBytes(text: string): string {
  return Buffer.from(text, 'latin1').reverse().toString('latin1');
}

/** Columns start again after each line feed. */
export function expandTabs(text: string, width: number): string {
  if (!text.includes('\t')) return text;
  let added = 0;
  let lineStart = 0;
  return replaceEach(text, /[\t\n]/g, (control, index) => {
    if (control === '\n') {
      lineStart = index + added + 1;
      return control;
    }
    const spaces = width - ((index + added - lineStart) % width);
    added += spaces - 1;
    if (text.length + added > LONGEST_STRING) throw new Fault('the result is too long for a string');
    return ' '.repeat(spaces);
  });
}
