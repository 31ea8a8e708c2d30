/** Writes times. The C library's strftime gets what the zone's clocks show, after the directives that it cannot know. */
import { Fault } from '../../os/fault';
import { timeCalls } from '../../os/time';
import { dateOfDay } from '../calendar';
import { type Piece, piecesOf, refuseDirective, remembering } from './directives';
import { twoDigits, writeOffset } from './offsets';
import { DAY, DAY_OF_1970, isWritable, splitTime } from './seconds';
import { UTC, type Zone, type ZoneRule } from './zones';

const LIBRARY_LETTERS = 'aAbBcCdDeFgGhHIjklmMnpPrRStTuUVwWxXyY%';
/** The library would write the year 1 as `1`, which does not read back. */
const WITH_FULL_YEAR: Readonly<Record<string, string>> = {
  Y: '%04Y',
  G: '%04G',
  C: '%02C',
  F: '%04Y-%m-%d',
  c: '%a %b %e %T %04Y',
};
/** A width has two digits at most. */
const LONGEST_DIRECTIVE = 100;

interface Moment {
  readonly whole: number;
  readonly microseconds: number;
  readonly rule: ZoneRule;
}

/** A part of the format for strftime. */
type FormatPiece = string | ((moment: Moment) => string);

function fractionOf(microseconds: number, digits: number): string {
  return `${microseconds}`.padStart(6, '0').padEnd(digits, '0').slice(0, digits);
}

function ownPart({ letter }: Piece): FormatPiece | undefined {
  if (letter === 's') return ({ whole }) => `${whole}`;
  if (letter === 'Z') return ({ rule }) => rule.abbreviation;
  if (letter === 'z' || letter === ':z') return ({ rule }) => writeOffset(rule.offset, letter === 'z' ? '' : ':');
  return undefined;
}

function partFor(piece: Piece): FormatPiece {
  const { text, letter, style } = piece;
  if (style === '' && Object.hasOwn(WITH_FULL_YEAR, letter)) return WITH_FULL_YEAR[letter];
  if (LIBRARY_LETTERS.includes(letter)) return letter ? `%${style}${letter}` : text;
  if (letter === 'f' || letter === 'N') {
    if (!/^[1-9]?$/.test(style)) refuseDirective(piece, 'takes only a number of digits, from 1 to 9');
    const digits = Number(style) || (letter === 'f' ? 6 : 9);
    return ({ microseconds }) => fractionOf(microseconds, digits);
  }
  const part = ownPart(piece) ?? refuseDirective(piece);
  return style ? refuseDirective(piece, 'takes no flag or width') : part;
}

const planOf = remembering((format) => {
  const parts = piecesOf(format).map(partFor);
  return { parts, room: format.length + parts.length * LONGEST_DIRECTIVE + 1 };
});

const lastDate = { days: NaN, text: '' };

function isoDate(days: number): string {
  if (days !== lastDate.days) {
    const [year, month, day] = dateOfDay(days + DAY_OF_1970);
    lastDate.text = `${`${year}`.padStart(4, '0')}-${twoDigits(month)}-${twoDigits(day)}`;
    lastDate.days = days;
  }
  return lastDate.text;
}

function isoTime(clock: number, microseconds: number): string {
  const days = Math.floor(clock / DAY);
  const seconds = clock - days * DAY;
  const minutes = Math.floor(seconds / 60);
  const fraction = microseconds === 0 ? '' : `.${fractionOf(microseconds, microseconds % 1000 === 0 ? 3 : 6)}`;
  return `${isoDate(days)}T${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}:${twoDigits(seconds % 60)}${fraction}`;
}

/** With no format, as ISO 8601. */
export function writeTime(time: number, format: string | undefined, zone: Zone): string {
  const [whole, microseconds] = splitTime(time);
  const rule = isWritable(whole, DAY) ? zone(whole) : undefined;
  if (!rule || !isWritable(whole + rule.offset))
    throw new Fault(`${time} seconds from 1970 is not within the years 0 to 9999`);
  const clock = whole + rule.offset;
  if (format === undefined) return isoTime(clock, microseconds) + (zone === UTC ? 'Z' : writeOffset(rule.offset, ':'));
  const { parts, room } = planOf(format);
  let filled = '';
  for (const part of parts) filled += typeof part === 'string' ? part : part({ whole, microseconds, rule });
  return timeCalls().strftime(filled, clock, room);
}
