/** Reads a time that comes with no format. Only layouts that have one meaning are taken. */
import { MONTHS, WEEKDAYS } from '../calendar';
import { NotATime, StatedTime } from './stated-time';

type Parts = Readonly<Record<string, string | undefined>>;

const { raw } = String;
/** No time is longer, and this bounds the patterns' work. */
const LONGEST_TEXT = 200;
/** In hours. RFC 2822 defines these. In an unknown layout, CST may be China's and PST that of the Philippines. */
const MAIL_ZONES = new Map(Object.entries({ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7 }));

const YEAR = raw`(?<year>\d{4})`;
const DAY = raw`(?<day>\d\d?)(?:st|nd|rd|th)?`;
const MONTH = raw`(?<monthName>[a-z]{3,9})\.?`;
const WEEKDAY = raw`(?:(?<weekdayName>[a-z]{3,9})\.?(?: ?, ?| ))?`;
const FRACTION = raw`(?:[.,](?<fraction>\d+))?`;
const MERIDIEM = raw`(?: ?(?<meridiem>[ap]m\b|[ap]\.m\.))?`;
const CLOCK = raw`(?<hour>\d\d?)(?::(?<minute>\d\d)(?::(?<second>\d\d)${FRACTION})?|(?= ?[ap]\.?m\b))${MERIDIEM}`;
const PACKED_CLOCK = raw`(?<hour>\d\d)(?:(?<minute>\d\d)(?:(?<second>\d\d)${FRACTION})?)?`;
const NAME = raw`[a-z]+(?:/[\w+-]+)*`;
const ZONE = raw`(?: ?(?:UTC|GMT)?(?<offset>[-+][\d:]+))?(?: ?(?<zoneName>${NAME}))?(?: ?\([^()]*\))?`;
const LATER_CLOCK = raw`(?:(?:,? (?:at )?|:)${CLOCK}${ZONE})?`;

const NUMERIC_DATES = [
  raw`${YEAR}(?<mark>[-/])(?<month>\d\d?)\k<mark>(?<day>\d\d?)`,
  raw`${YEAR}(?<month>\d\d)(?<day>\d\d)`,
  raw`${YEAR}-(?<dayOfYear>\d{3})`,
  raw`${YEAR}-?W(?<week>\d\d)(?:-?(?<isoWeekday>[1-7]))?`,
];

const layout = (source: string): RegExp => new RegExp(`^${source}$`, 'i');

const DAY_FIRST = layout(raw`${WEEKDAY}${DAY}[-/ ]${MONTH},?[-/ ](?<year>\d{4}|\d\d)${LATER_CLOCK}`);
/** As asctime, date and git write it. */
const YEAR_LAST = layout(raw`${WEEKDAY}${MONTH} ${DAY} ${CLOCK}${ZONE} ${YEAR}(?: (?<lateOffset>[-+][\d:]+))?`);
const SYSLOG = layout(raw`${MONTH} ${DAY} (?<hour>\d\d):(?<minute>\d\d):(?<second>\d\d)${FRACTION}`);
const LAYOUTS = [
  ...NUMERIC_DATES.flatMap((date) => [`${date}(?:[T ]${CLOCK}${ZONE}|Z)?`, `${date}T${PACKED_CLOCK}${ZONE}`]).map(
    layout,
  ),
  DAY_FIRST,
  layout(raw`${WEEKDAY}${MONTH} ${DAY},? ${YEAR}${LATER_CLOCK}`),
  YEAR_LAST,
  SYSLOG,
  layout(raw`${YEAR}-(?<month>\d\d)`),
];

const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^$/, 'it is empty'],
  [
    /^\d\d?[-/.]\d\d?[-/.]\d\d/,
    'the order of day and month is not certain; give a format, such as "%d/%m/%Y" or "%m/%d/%Y"',
  ],
  [/^-?\d+(\.\d+)?$/, 'for seconds since 1970, give the format "%s"'],
];

function refusal(text: string): NotATime {
  return new NotATime(
    ADVICE.find(([pattern]) => pattern.test(text))?.[1] ??
      'it is not ISO 8601, RFC 2822 or the Common Log Format; give a format, such as "%d.%m.%Y %H:%M"',
  );
}

/** By three or more of its first letters. */
function indexOfName(names: readonly string[], what: string, written: string): number {
  const start = written[0].toUpperCase() + written.slice(1).toLowerCase();
  const index = names.findIndex((name) => name.startsWith(start));
  if (index < 0) throw new NotATime(`no ${what} is called ${written}`);
  return index;
}

function readingOf(parts: Parts, pattern: RegExp): StatedTime {
  const isMail = pattern === DAY_FIRST && !!(parts.offset ?? parts.zoneName);
  const reading = new StatedTime();
  reading.lacksYear = pattern === SYSLOG;
  for (const field of ['year', 'month', 'day', 'dayOfYear', 'week', 'hour', 'minute', 'second'] as const)
    if (parts[field]) reading[field] = Number(parts[field]);
  if (parts.year?.length === 2) {
    if (!isMail) throw new NotATime('its year has two digits; give a format, such as "%d %b %y"');
    reading.year += reading.year < 50 ? 2000 : 1900;
  }
  if (parts.monthName) reading.month = indexOfName(MONTHS, 'month', parts.monthName) + 1;
  if (parts.weekdayName) reading.weekday = indexOfName(WEEKDAYS, 'weekday', parts.weekdayName);
  if (parts.isoWeekday) reading.weekday = Number(parts.isoWeekday) % 7;
  reading.fraction = parts.fraction ?? '';
  reading.meridiem = parts.meridiem;
  reading.offset = parts.offset ?? parts.lateOffset;
  reading.zoneName = parts.zoneName;
  const hours = isMail || pattern === YEAR_LAST ? MAIL_ZONES.get(parts.zoneName?.toUpperCase() ?? '') : undefined;
  if (hours) reading.usualOffset = hours * 3600;
  return reading;
}

export function readByLayout(text: string): StatedTime {
  if (text.length > LONGEST_TEXT) throw new NotATime('it is too long');
  if (/^\s*\[[^\]]*$/.test(text))
    throw new NotATime(
      'its bracket is not closed, so its offset may have been cut off; in a log, join the next field to it, or use --from access',
    );
  const bare = text.replace(/[ \t\r\n]+/g, ' ').replace(/^ ?\[?|\]? ?$/g, '');
  for (const pattern of LAYOUTS) {
    const parts: Parts | undefined = pattern.exec(bare)?.groups;
    if (!parts) continue;
    // In "10:00+01:00 tomorrow" the word is no zone.
    if (parts.offset && parts.zoneName && !/^[A-Z]{2,5}$|\//.test(parts.zoneName)) break;
    return readingOf(parts, pattern);
  }
  throw refusal(bare);
}
