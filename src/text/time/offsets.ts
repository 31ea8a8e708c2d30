/** Offsets from UTC, in seconds to the east, and how they are written. */

const OFFSET = /^([-+])(?:(\d\d?)(?::(\d\d)(?::(\d\d))?)?|(\d\d)(\d\d))$/;

export function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

/** Takes `+2`, `+02`, `+0200`, `+02:00` and `+02:00:00`. */
export function readOffset(text: string): number | undefined {
  const parts = OFFSET.exec(text);
  if (!parts) return undefined;
  const [hours, minutes, seconds] = [parts[2] ?? parts[5], parts[3] ?? parts[6] ?? 0, parts[4] ?? 0].map(Number);
  if (hours > 23 || minutes > 59 || seconds > 59) return undefined;
  const size = hours * 3600 + minutes * 60 + seconds;
  return parts[1] === '-' ? 0 - size : size;
}

/** With colons, it shows the seconds that the offsets of long ago have. */
export function writeOffset(offset: number, separator: ':' | ''): string {
  const size = Math.abs(offset);
  const hours = twoDigits(Math.floor(size / 3600));
  const minutes = twoDigits(Math.floor(size / 60) % 60);
  const seconds = separator && size % 60 ? `:${twoDigits(size % 60)}` : '';
  return `${offset < 0 ? '-' : '+'}${hours}${separator}${minutes}${seconds}`;
}
