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

/** Columns start again after each line feed. `measure` says how many a text takes. */
export function expandTabs(text: string, width: number, measure = (part: string): number => part.length): string {
  if (!text.includes('\t')) return text;
  let added = 0;
  let lastStop = 0;
  return replaceEach(text, /[\t\n]/g, (control, index) => {
    const before = text.slice(lastStop, index);
    lastStop = index + 1;
    if (control === '\n') return control;
    const spaces = width - (measure(before) % width);
    added += spaces - 1;
    if (text.length + added > LONGEST_STRING) throw new Fault('the result is too long for a string');
    return ' '.repeat(spaces);
  });
}
