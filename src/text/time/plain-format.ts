/**
 * Reads a time by a format straight from bytes, if each directive has its usual width. It declines all else, and
 * `parse-format.ts` alone knows every rule and every error.
 */
import { isDigit } from '../ascii';
import { weekdayOf } from '../calendar';
import { remembering } from './directives';
import { longhandOf } from './parse-format';
import { clockOf, FRACTION_DIGITS, withFraction } from './seconds';
import { daysOfDate, monthAt, offsetAt, pairAt, weekdayAt } from './stamps';
import { offsetAtClock, type Zone } from './zones';

/** A step is one of these, or a byte that must come. */
const enum Step {
  Month = 256,
  Day,
  Hour,
  Minute,
  Second,
  Year,
  MonthName,
  WeekdayName,
  Fraction,
  Offset,
}

const STEPS: Readonly<Record<string, Step>> = {
  ...{ m: Step.Month, d: Step.Day, e: Step.Day, H: Step.Hour, M: Step.Minute, S: Step.Second, Y: Step.Year },
  ...{ b: Step.MonthName, h: Step.MonthName, a: Step.WeekdayName, f: Step.Fraction, N: Step.Fraction },
  ...{ z: Step.Offset, ':z': Step.Offset },
};
const ZERO = 48;
const NAME = 3;
const LARGEST_SCALE = 10 ** FRACTION_DIGITS;

/** Null unless it has a whole date, no directive twice, and an offset only at its end. */
const stepsOf = remembering((format): Int32Array | null => {
  const steps = longhandOf(format).flatMap(({ text, letter, style }) =>
    letter === '' ? Array.from(text, (byte) => byte.charCodeAt(0)) : style === '' ? (STEPS[letter] ?? -1) : -1,
  );
  const count = (...wanted: number[]): number => steps.filter((step) => wanted.includes(step)).length;
  const hasDate = count(Step.Year) * count(Step.Day) * count(Step.Month, Step.MonthName) === 1;
  const isPlain = steps.every(
    (step, at) =>
      step >= 0 && (step < Step.Month || count(step) === 1) && (step !== Step.Offset || at === steps.length - 1),
  );
  return hasDate &&
    isPlain &&
    (count(Step.Hour) > 0 || count(Step.Offset, Step.Minute, Step.Second, Step.Fraction) === 0)
    ? Int32Array.from(steps)
    : null;
});

const isLetter = (byte: number): boolean => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;

/** From Month to Second. */
const fields = new Int32Array(5);

/** Seconds since 1970. `zone` is for a time with no offset. */
export function readPlainly(
  bytes: Uint8Array,
  at: number,
  end: number,
  format: string,
  zone: Zone,
): number | undefined {
  const steps = stepsOf(format);
  if (!steps) return undefined;
  let [year, weekday, parts, scale] = [0, -1, 0, 1];
  let offset: number | undefined;
  fields[2] = fields[3] = fields[4] = 0;
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    if (at >= end) return undefined;
    if (step < Step.Month) {
      if (bytes[at++] !== step) return undefined;
    } else if (step <= Step.Second) {
      if (!isDigit(bytes[at])) return undefined;
      const isPair = at + 1 < end && isDigit(bytes[at + 1]);
      fields[step - Step.Month] = isPair ? pairAt(bytes, at) : bytes[at] - ZERO;
      at += isPair ? 2 : 1;
    } else if (step === Step.Year) {
      year = 100 * pairAt(bytes, at) + pairAt(bytes, at + 2);
      at += 4;
    } else if (step === Step.Fraction) {
      for (; at < end && scale < LARGEST_SCALE && isDigit(bytes[at]); scale *= 10)
        parts = 10 * parts + bytes[at++] - ZERO;
      if (scale === 1 || (at < end && isDigit(bytes[at]))) return undefined;
    } else if (step === Step.Offset) {
      if ((offset = offsetAt(bytes, at, end)) === undefined) return undefined;
      at = end;
    } else {
      if (at + NAME < end && isLetter(bytes[at + NAME])) return undefined;
      if (step === Step.MonthName) fields[0] = monthAt(bytes, at);
      else weekday = weekdayAt(bytes, at);
      at += NAME;
    }
  }
  const days = at === end && year >= 1000 ? daysOfDate(year, fields[0], fields[1]) : undefined;
  if (days === undefined || (weekday >= 0 && weekday !== weekdayOf(days))) return undefined;
  if (fields[2] > 23 || fields[3] > 59 || fields[4] > 59) return undefined;
  const clock = clockOf(days, fields[2], fields[3], fields[4]);
  if ((offset ??= offsetAtClock(zone, clock)) === undefined) return undefined;
  return parts === 0 ? clock - offset : withFraction(clock - offset, parts, scale);
}
