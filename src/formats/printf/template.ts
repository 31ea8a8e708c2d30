/** Parses the templates of `format`, and remembers the recent ones. */
import { Fault } from '../../os/fault';
import { excerpt } from '../../syntax/printer';

export const MAX_WIDTH = 1_000_000;
const MOST_CACHED = 256;
const DIRECTIVE = /%([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?l{0,2}([^]?)/g;

export interface Directive {
  /** As it was written, for messages. */
  readonly source: string;
  /** The literal text between the previous directive and this one. */
  readonly before: string;
  readonly conversion: string;
  readonly alignsLeft: boolean;
  readonly padsWithZeros: boolean;
  readonly alternate: boolean;
  /** What stands before a number that is not negative. */
  readonly plus: string;
  readonly width: number;
  /** Negative if there is none. */
  readonly precision: number;
  readonly takesWidth: boolean;
  readonly takesPrecision: boolean;
}

export interface PrintfTemplate {
  readonly directives: readonly Directive[];
  readonly tail: string;
  readonly valueCount: number;
}

export function checkedSize(size: number, source: string): number {
  if (size <= MAX_WIDTH) return size;
  throw new Fault(`the width and precision of ${excerpt(source)} can be at most ${MAX_WIDTH}`);
}

function parseDirective(match: RegExpMatchArray, before: string): Directive {
  const [source, flags, width, precision, conversion] = match;
  if (conversion === '') throw new Fault(`the template ends inside ${excerpt(source)}; write %% for a percent sign`);
  if (!'sdiuxXocfegEG'.includes(conversion))
    throw new Fault(`${excerpt(source)} is not a directive; write %% for a percent sign`);
  return {
    source,
    before,
    conversion,
    alignsLeft: flags.includes('-'),
    padsWithZeros: flags.includes('0'),
    alternate: flags.includes('#'),
    plus: flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '',
    width: checkedSize(Number(width) || 0, source),
    precision: precision === undefined ? -1 : checkedSize(Number(precision) || 0, source),
    takesWidth: width === '*',
    takesPrecision: precision === '*',
  };
}

function parse(text: string): PrintfTemplate {
  const directives: Directive[] = [];
  let literal = '';
  let end = 0;
  let valueCount = 0;
  for (const match of text.matchAll(DIRECTIVE)) {
    literal += text.slice(end, match.index);
    end = match.index + match[0].length;
    if (match[0] === '%%') {
      literal += '%';
      continue;
    }
    const directive = parseDirective(match, literal);
    directives.push(directive);
    valueCount += 1 + Number(directive.takesWidth) + Number(directive.takesPrecision);
    literal = '';
  }
  return { directives, tail: literal + text.slice(end), valueCount };
}

const cache = new Map<string, PrintfTemplate>();

export function cachedTemplate(text: string): PrintfTemplate {
  let template = cache.get(text);
  if (template === undefined) {
    if (cache.size >= MOST_CACHED) cache.clear();
    cache.set(text, (template = parse(text)));
  }
  return template;
}
