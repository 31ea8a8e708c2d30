/** Unix times and dates, through the C library: unlike `Date`, it follows every form of TZ and names the zone. */
import { addon } from './addon';
import { Fault } from './fault';

export type DateAndTime = [year: number, month: number, day: number, hour: number, minute: number, second: number];
export type TimeFields = [...DateAndTime, weekday: number, zone: string];

interface Calls {
  localtime(time: number): TimeFields | undefined;
  gmtime(time: number): TimeFields | undefined;
  mktime(...date: DateAndTime): number | undefined;
  strftime(format: string, time: number, room: number): string;
  /** `fields` receives those of `DateAndTime`, the weekday and the day of the year. */
  strptime(text: string, format: string, fields: Int32Array): number;
}

export const timeCalls = addon<Calls>;

function outOfRange(): never {
  throw new Fault("the time is beyond the system's range");
}

export function currentTime(): number {
  return Math.floor(Date.now() / 1000);
}

export function localFields(time: number): TimeFields {
  return timeCalls().localtime(time) ?? outOfRange();
}

export function utcFields(time: number): TimeFields {
  return timeCalls().gmtime(time) ?? outOfRange();
}

export function fromLocalDate(...date: DateAndTime): number {
  return timeCalls().mktime(...date) ?? outOfRange();
}
