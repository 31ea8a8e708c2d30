/**
 * Reads a time by a format. The C library's strptime gets each run of the directives that it can be trusted with. The
 * others are read here: it has no fractions, ignores %Z, takes %s by TZ, and drops a %p that is far from its %I.
 */
import { Fault } from '../../os/fault';
import { timeCalls } from '../../os/time';
import { type Piece, piecesOf, refuseDirective, remembering } from './directives';
import { NotATime, StatedTime } from './stated-time';

/** In the order in which strptime gives them, each with the directives that set it. */
const FIELDS = [
  ['year', 'YyC'],
  ['month', 'mbBh'],
  ['day', 'de'],
  ['hour', 'HkIl'],
  ['minute', 'M'],
  ['second', 'S'],
  ['weekday', 'aAuw'],
  ['dayOfYear', 'j'],
] as const;

const SHORTHANDS: Readonly<Record<string, string>> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

/** The names of their groups are fields of a `Reading`. */
const MERIDIEM = /^(?<meridiem>[ap]m)/i;
const FRACTION = /^(?<fraction>\d+)/;
const OFFSET = /^ *(?:(?<offset>[-+]\d\d?(?::\d\d(?::\d\d)?|\d\d)?)|(?<zoneName>Z|UTC|GMT))/i;
const OWN_DIRECTIVES: Readonly<Record<string, RegExp>> = {
  p: MERIDIEM,
  P: MERIDIEM,
  f: FRACTION,
  N: FRACTION,
  z: OFFSET,
  ':z': OFFSET,
  Z: /^ *(?:(?:UTC|GMT)?(?<offset>[-+]\d+(?::\d\d)*)|(?<zoneName>[a-z]+(?:\/[\w+-]+)*))/i,
  s: /^ *(?<count>-?\d+)(?:\.(?<fraction>\d+))?/,
};
const WHOLE_COUNT = /^ *(?<count>-?\d+)/;

/** Reads from the start of a text, and returns the rest. */
type Step = (text: string, reading: StatedTime) => string;

const fields = new Int32Array(FIELDS.length);

function hasAny(pieces: readonly Piece[], letters: string): boolean {
  return pieces.some(({ letter }) => letter !== '' && letters.includes(letter));
}

function mismatch({ text }: Piece, rest: string): NotATime {
  const found = rest === '' ? 'the text ends' : `the text has "${rest.slice(0, 20)}"`;
  return new NotATime(`${found} where the format has "${text}"`);
}

function ownStep(piece: Piece, pattern: RegExp): Step {
  return (text, reading) => {
    const found = pattern.exec(text);
    if (!found) throw mismatch(piece, text);
    for (const name in found.groups) reading[name as 'offset'] = found.groups[name] ?? reading[name as 'offset'];
    return text.slice(found[0].length);
  };
}

const plainly = ({ text, letter }: Piece): string => (letter ? `%${letter}` : text);

/** Goes through a run that has failed a piece at a time, to say where. */
function firstMismatch(run: readonly Piece[], text: string): NotATime {
  for (const piece of run.slice(0, -1)) {
    const length = timeCalls().strptime(text, plainly(piece), fields);
    if (length < 0) return mismatch(piece, text);
    text = text.slice(length);
  }
  return mismatch(run.at(-1)!, text);
}

function libraryStep(run: readonly Piece[]): Step {
  const format = run.map(plainly).join('');
  const taken = FIELDS.flatMap(([name, letters], index) => (hasAny(run, letters) ? [{ name, index }] : []));
  const hasFullYear = hasAny(run, 'Y');
  const hasHalfDays = hasAny(run, 'Il');
  return (text, reading) => {
    const length = timeCalls().strptime(text, format, fields);
    if (length < 0) throw firstMismatch(run, text);
    for (const { name, index } of taken) reading[name] = fields[index];
    if (hasHalfDays) reading.hour ||= 12;
    if (hasFullYear && reading.year < 1000 && !text.includes(`${reading.year}`.padStart(4, '0')))
      throw new NotATime('%Y takes a year of four digits; %y is for two');
    return text.slice(length);
  };
}

/** Refuses a format that would leave the time to a guess. */
function checkComplete(pieces: readonly Piece[]): void {
  const has = (letters: string): boolean => hasAny(pieces, letters);
  if (has('s')) return;
  if (pieces.filter((piece) => hasAny([piece], 'mbBh')).length > 1)
    throw new Fault('the format has the month twice; %m is the month, and %M the minute');
  if (has('Il') && !has('pP')) throw new Fault('the format has %I but no %p; %H is the hour from 0 to 23');
  if (has('mbBhdej') && !has('Yy'))
    throw new Fault(
      'the format has no year; put one before the text and %Y before the format, or for a stamp of syslog give no format',
    );
  if (has('de') && !has('mbBhj'))
    throw new Fault('the format has a day but no month; %m is the month, and %M the minute');
  if (has('aAuw') && !has('dej')) throw new Fault('the format has a weekday but no day');
}

export function longhandOf(format: string): Piece[] {
  return piecesOf(format).flatMap((piece) => (piece.letter in SHORTHANDS ? piecesOf(SHORTHANDS[piece.letter]) : piece));
}

const stepsOf = remembering((format): Step[] => {
  const pieces = longhandOf(format);
  const steps: Step[] = [];
  let run: Piece[] = [];
  const endRun = (): void => {
    if (run.length > 0) steps.push(libraryStep(run));
    run = [];
  };
  for (const piece of pieces) {
    const { letter } = piece;
    if (letter in OWN_DIRECTIVES) {
      endRun();
      steps.push(ownStep(piece, letter === 's' && hasAny(pieces, 'fN') ? WHOLE_COUNT : OWN_DIRECTIVES[letter]));
    } else if ('nt%'.includes(letter) || FIELDS.some(([, letters]) => letters.includes(letter))) run.push(piece);
    else refuseDirective(piece, 'UWVGg'.includes(letter) ? 'counts in weeks, and can only be written' : undefined);
  }
  endRun();
  checkComplete(pieces);
  return steps;
});

export function readByFormat(text: string, format: string): StatedTime {
  const reading = new StatedTime();
  let rest = format.startsWith('%') ? text.trimStart() : text;
  for (const step of stepsOf(format)) rest = step(rest, reading);
  if (/[^ \t\r\n]/.test(rest)) throw new NotATime(`"${rest.slice(0, 20).trim()}" is left after the format`);
  return reading;
}
