/** Records as a terminal gets them: with no control sequence from a cell, and perhaps in colour. */
import { processCalls } from '../os/process';
import { Matches } from '../regex/matches';
import type { Pattern } from '../regex/pattern';
import { borrowArea } from '../text/bytes';

/** All the controls but the tab and the line ends. Those from 0x80 on are in UTF-8. */
const CONTROLS = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f]|\r(?!\n|$)|\xc2[\x80-\x9f]/g;
const JSON_TOKENS = /("(?:[^"\\]+|\\.)*")(:)?|(-?\d[-+.\deE]*)|\b(true|false)\b|\bnull\b/g;
const STYLES = { key: '1;34', text: '32', number: '36', truth: '33', null: '2', match: '1;31' };
/** V8's engine would run out of stack in a longer string of JSON. */
const LONGEST_COLOURED = 1024 * 1024;

const styled = (style: keyof typeof STYLES, text: string): string => `\x1b[${STYLES[style]}m${text}\x1b[0m`;

export function wantsColour(): boolean {
  return !processCalls().getenv('NO_COLOR') && processCalls().getenv('TERM') !== 'dumb';
}

/** The escape is JSON's, so that JSON stays what it was. */
export function withoutControls(text: string): string {
  return text.replace(
    CONTROLS,
    (control) =>
      `\\u${control
        .charCodeAt(control.length - 1)
        .toString(16)
        .padStart(4, '0')}`,
  );
}

export function colouredJson(json: string): string {
  if (json.length > LONGEST_COLOURED) return json;
  return json.replace(JSON_TOKENS, (token, text?: string, colon?: string, number?: string, truth?: string) => {
    if (text) return colon ? styled('key', text) + colon : styled('text', text);
    return styled(number ? 'number' : truth ? 'truth' : 'null', token);
  });
}

/** Each line is searched by itself. */
export function withMatchesColoured(text: string, patterns: readonly Pattern[]): string {
  return text.replace(/[^\r\n]+/g, (line) => {
    const isMatched = new Uint8Array(line.length + 1);
    for (const { searcher } of patterns) {
      const matches = new Matches();
      for (matches.begin(searcher, borrowArea(line), 0, line.length); matches.next();)
        isMatched.fill(1, matches.matchStart, matches.matchEnd);
    }
    let [shown, end] = ['', 0];
    for (let start; (start = isMatched.indexOf(1, end)) >= 0;)
      shown += line.slice(end, start) + styled('match', line.slice(start, (end = isMatched.indexOf(0, start))));
    return shown + line.slice(end);
  });
}
