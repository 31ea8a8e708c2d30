/**
 * Writes times as bytes. What goes only by the date comes from the C library's strftime, once for each day. The usual
 * directives for the time of day are written here, and the library gets any other each time.
 */
import { Fault } from '../../os/fault';
import { timeCalls } from '../../os/time';
import { allocateBytes, type ByteBuffer, copyText } from '../bytes';
import { type Piece, piecesOf, refuseDirective, remembering } from './directives';
import { writeOffset } from './offsets';
import { DAY, isWritable, splitTime } from './seconds';
import { UTC, type Zone, type ZoneRule } from './zones';

const DATE_LETTERS = 'aAbBCdDeFgGhjmntuUVwWxyY%';
const CLOCK_LETTERS = 'cHIklMpPrRSTX';
/** The library would write the year 1 as `1`, which does not read back. */
const WITH_FULL_YEAR: Readonly<Record<string, string>> = {
  Y: '%04Y',
  G: '%04G',
  C: '%02C',
  F: '%04Y-%m-%d',
  c: '%a %b %e %T %04Y',
};
const SHORTHANDS: Readonly<Record<string, string>> = { '%T': '%H:%M:%S', '%X': '%H:%M:%S', '%R': '%H:%M' };
/** A width has two digits at most. */
const LONGEST_DIRECTIVE = 100;
/** The dates that are kept have at most so much room between them. */
const MOST_KEPT = 20_000_000;
const ZERO = 48;

const enum Kind {
  /** Plain text, and the directives of a date. */
  Date,
  Hour,
  Minute,
  Second,
  Fraction,
  /** Three digits or six after a point, or nothing for a whole second. */
  NeededFraction,
  Library,
  Other,
}

interface Part {
  readonly kind: Kind;
  /** For strftime. */
  format: string;
  readonly digits: number;
  readonly textFor?: (whole: number, rule: ZoneRule) => string;
}

const part = (kind: Kind, format = '', digits = 0, textFor?: Part['textFor']): Part => ({
  kind,
  format,
  digits,
  textFor,
});

function ownText({ letter }: Piece): Part['textFor'] {
  if (letter === 's') return (whole) => `${whole}`;
  if (letter === 'Z') return (_, rule) => rule.abbreviation;
  if (letter !== 'z' && letter !== ':z') return undefined;
  let [offset, text] = [NaN, ''];
  return (_, rule) =>
    rule.offset === offset ? text : (text = writeOffset((offset = rule.offset), letter === 'z' ? '' : ':'));
}

function partFor(piece: Piece): Part {
  const { text, letter, style } = piece;
  const format = (style === '' && WITH_FULL_YEAR[letter]) || (letter ? `%${style}${letter}` : text);
  if (DATE_LETTERS.includes(letter)) return part(Kind.Date, format);
  const usual = ['%H', '%M', '%S'].indexOf(format);
  if (CLOCK_LETTERS.includes(letter)) return part(usual < 0 ? Kind.Library : Kind.Hour + usual, format);
  if (letter === 'f' || letter === 'N') {
    if (!/^[1-9]?$/.test(style)) refuseDirective(piece, 'takes only a number of digits, from 1 to 9');
    return part(Kind.Fraction, '', Number(style) || (letter === 'f' ? 6 : 9));
  }
  const textFor = ownText(piece) ?? refuseDirective(piece);
  return style ? refuseDirective(piece, 'takes no flag or width') : part(Kind.Other, '', 0, textFor);
}

function partsOf(format: string): Part[] {
  const parts: Part[] = [];
  for (const piece of piecesOf(format).flatMap((each) =>
    SHORTHANDS[each.text] && each.letter ? piecesOf(SHORTHANDS[each.text]) : each,
  )) {
    const next = partFor(piece);
    if (next.kind === Kind.Date && parts.at(-1)?.kind === Kind.Date) parts.at(-1)!.format += next.format;
    else parts.push(next);
  }
  return parts;
}

function putPair(to: ByteBuffer, at: number, value: number): number {
  const tens = (value / 10) | 0;
  to[at] = ZERO + tens;
  to[at + 1] = ZERO + value - 10 * tens;
  return at + 2;
}

function putFraction(to: ByteBuffer, at: number, microseconds: number, digits: number): number {
  for (let place = 0, unit = 100_000; place < digits; place++, unit = (unit / 10) | 0)
    to[at + place] = ZERO + (unit === 0 ? 0 : ((microseconds / unit) | 0) % 10);
  return at + digits;
}

export class TimeFormat {
  /** It writes no more than this. */
  readonly room: number;
  /** By the day, the text of each part that goes by the date. */
  private readonly dates = new Map<number, string[]>();
  private day = NaN;
  private texts: string[] = [];

  constructor(private readonly parts: readonly Part[]) {
    this.room = parts.reduce(
      (room, { format }) => room + format.length + LONGEST_DIRECTIVE * format.split('%').length,
      1,
    );
  }

  /** Returns the offset after the text. */
  put(to: ByteBuffer, at: number, time: number, zone: Zone): number {
    const [whole, microseconds] = splitTime(time);
    const rule = isWritable(whole, DAY) ? zone(whole) : undefined;
    if (!rule || !isWritable(whole + rule.offset))
      throw new Fault(`${time} seconds from 1970 is not within the years 0 to 9999`);
    const clock = whole + rule.offset;
    const day = Math.floor(clock / DAY);
    const seconds = (clock - day * DAY) | 0;
    const { parts } = this;
    const texts = day === this.day ? this.texts : this.textsFor(day);
    for (let index = 0; index < parts.length; index++) {
      const { kind, format, digits, textFor } = parts[index];
      if (kind === Kind.Date) at = copyText(texts[index], to, at);
      else if (kind === Kind.Hour) at = putPair(to, at, (seconds / 3600) | 0);
      else if (kind === Kind.Minute) at = putPair(to, at, ((seconds / 60) | 0) % 60);
      else if (kind === Kind.Second) at = putPair(to, at, seconds % 60);
      else if (kind === Kind.Fraction) at = putFraction(to, at, microseconds, digits);
      else if (kind !== Kind.NeededFraction)
        at = copyText(textFor ? textFor(whole, rule) : timeCalls().strftime(format, clock, this.room), to, at);
      else if (microseconds > 0)
        at = putFraction(to, copyText('.', to, at), microseconds, microseconds % 1000 === 0 ? 3 : 6);
    }
    return at;
  }

  private textsFor(day: number): string[] {
    let texts = this.dates.get(day);
    if (!texts) {
      if (this.dates.size * this.room > MOST_KEPT) this.dates.clear();
      texts = this.parts.map(({ kind, format }) =>
        kind === Kind.Date ? timeCalls().strftime(format, day * DAY, this.room) : '',
      );
      this.dates.set(day, texts);
    }
    this.day = day;
    return (this.texts = texts);
  }
}

const formatOf = remembering((format) => new TimeFormat(partsOf(format)));
const isoFormatOf = remembering(
  (ending) => new TimeFormat([...partsOf('%FT%T'), part(Kind.NeededFraction), ...partsOf(ending)]),
);

/** With no format, that of ISO 8601. */
export function timeFormat(format: string | undefined, zone: Zone): TimeFormat {
  return format === undefined ? isoFormatOf(zone === UTC ? 'Z' : '%:z') : formatOf(format);
}

let written = allocateBytes(0);

export function writeTime(time: number, format: string | undefined, zone: Zone): string {
  const plan = timeFormat(format, zone);
  if (written.length < plan.room) written = allocateBytes(plan.room);
  return written.latin1Slice(0, plan.put(written, 0, time, zone));
}
