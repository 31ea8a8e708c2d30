/** Times as text: between the arguments of `parse_time` and `format_time`, and the work in text/time/. */
import { Fault } from '../../../os/fault';
import { wrongArgument } from '../../../runtime/errors';
import { excerpt } from '../../../syntax/printer';
import { borrowArea } from '../../../text/bytes';
import { arena, bytes as arenaBytes, SCRATCH_END } from '../../../text/spans/arena';
import { beginText, keepText } from '../../../text/spans/scratch';
import { readByLayout } from '../../../text/time/layouts';
import { readByFormat } from '../../../text/time/parse-format';
import { readPlainly } from '../../../text/time/plain-format';
import { readStamp } from '../../../text/time/stamps';
import { NotATime, timeOf } from '../../../text/time/stated-time';
import { timeFormat, writeTime } from '../../../text/time/writing';
import { UTC, type Zone, zoneNamed } from '../../../text/time/zones';
import { toDouble } from '../../../values/decimals';
import { isNumeric } from '../../../values/numbers';
import { type Numeric, Real, type Value } from '../../../values/values';

function checkedFormat(format: Value | undefined): string | undefined {
  if (format === undefined || format === null) return undefined;
  if (typeof format !== 'string') throw wrongArgument(2, 'a format, or () for none', format);
  return format;
}

function checkedZone(name: string | undefined): Zone {
  const zone = name === undefined ? UTC : zoneNamed(name);
  if (!zone) throw wrongArgument(3, 'a time zone, such as "Europe/Paris", "+02:00", "UTC" or "local"', name!);
  return zone;
}

function secondsIn(time: Value): number {
  if (isNumeric(time)) return toDouble(time);
  if (typeof time === 'string' && /^[ \t]*[-+]?\d+(\.\d+)?[ \t\r\n]*$/.test(time)) return Number(time);
  if (typeof time === 'string' && /%[A-Za-z]/.test(time))
    throw new Fault(`the time comes before the format; write (format_time time ${excerpt(time)})`);
  throw wrongArgument(1, 'a time in seconds, as a number or a string of its digits', time);
}

function asNumber(seconds: number): Numeric {
  return Number.isInteger(seconds) ? seconds : new Real(seconds);
}

const zoneIfGood = (name: Value | undefined): Zone | undefined =>
  name === undefined ? UTC : typeof name === 'string' ? zoneNamed(name) : undefined;

/** Undefined for anything unusual. */
export function parseUsual(
  bytes: Uint8Array,
  start: number,
  end: number,
  format?: Value,
  zoneName?: Value,
): Numeric | undefined {
  const zone = zoneIfGood(zoneName);
  if (!zone || (format != null && typeof format !== 'string')) return undefined;
  const seconds = format == null ? readStamp(bytes, start, end, zone) : readPlainly(bytes, start, end, format, zone);
  return seconds === undefined ? undefined : asNumber(seconds);
}

/** Likewise. */
export function formatAsSpan(time: Value | undefined, format?: Value, zoneName?: Value): true | undefined {
  const zone = zoneIfGood(zoneName);
  if (!zone || time === undefined || !isNumeric(time) || (format != null && typeof format !== 'string'))
    return undefined;
  const plan = timeFormat(format ?? undefined, zone);
  const start = beginText();
  arena.mayWiden(start);
  return start + plan.room > SCRATCH_END ? undefined : keepText(plan.put(arenaBytes, start, toDouble(time), zone));
}

export function parseTime(text: string, formatOrNone: Value | undefined, zoneName: string | undefined): Numeric {
  const format = checkedFormat(formatOrNone);
  const zone = checkedZone(zoneName);
  const stamp = parseUsual(borrowArea(text).bytes, 0, text.length, format, zoneName);
  try {
    return stamp ?? asNumber(timeOf(format === undefined ? readByLayout(text) : readByFormat(text, format), zone));
  } catch (error) {
    throw error instanceof NotATime ? new Fault(`cannot read ${excerpt(text)} as a time: ${error.message}`) : error;
  }
}

export function formatTime(time: Value, format: Value | undefined, zoneName: string | undefined): string {
  return writeTime(secondsIn(time), checkedFormat(format), checkedZone(zoneName));
}
