/**
 * Time zones by name. The rules come from the C library, which knows abbreviations such as JST. Asking it is
 * slow, so the answers are kept, for a stretch of some weeks at a time.
 */
import { Fault } from '../../os/fault';
import { localFields } from '../../os/time';
import { inZoneFile, zoneFile } from '../../os/zone-files';
import { detach } from '../bytes';
import { dayNumber } from '../calendar';
import { readOffset, writeOffset } from './offsets';
import { clockOf, DAY } from './seconds';

export interface ZoneRule {
  readonly offset: number;
  readonly abbreviation: string;
}

/** Gives the rule that is in force at a time in whole seconds. */
export type Zone = (time: number) => ZoneRule;

type Change = ZoneRule & { readonly from: number };

const STRETCH = 32 * DAY;
const MOST_STRETCHES = 4096;
const MOST_ZONES = 1024;

function fixedZone(offset: number, abbreviation = writeOffset(offset, ':')): Zone {
  const rule = { offset, abbreviation };
  return () => rule;
}

export const UTC = fixedZone(0, 'UTC');

function localZone(time: number): ZoneRule {
  const [year, month, day, hour, minute, second, , abbreviation] = localFields(time);
  return { offset: clockOf(dayNumber(year, month, day), hour, minute, second) - time, abbreviation };
}

/** The rule at the start of a stretch, and each later one. No zone has changed and changed back within a day. */
function changesIn(zone: Zone, start: number): Change[] {
  const changes = [{ ...zone(start), from: start }];
  const isUnchanged = (time: number): boolean => {
    const { offset, abbreviation } = zone(time);
    return offset === changes.at(-1)!.offset && abbreviation === changes.at(-1)!.abbreviation;
  };
  for (let day = start; day < start + STRETCH; day += DAY) {
    if (isUnchanged(day + DAY)) continue;
    let after = day + DAY;
    for (let before = day; after - before > 1;) {
      const middle = Math.floor((before + after) / 2);
      if (isUnchanged(middle)) before = middle;
      else after = middle;
    }
    changes.push({ ...zone(after), from: after });
  }
  return changes;
}

function regionalZone(name: string): Zone | undefined {
  if (!zoneFile(name) && !zoneFile('UTC')) throw new Fault(`the time zone ${name} needs the package tzdata`);
  if (!zoneFile(name)) return undefined;
  const stretches = new Map<number, Change[]>();
  const survey = (start: number): Change[] => {
    // The file may have gone out of reach, as it does after chroot.
    const path = zoneFile(name);
    if (!path) throw new Fault(`cannot read the file of the time zone ${name}`);
    return inZoneFile(path, () => changesIn(localZone, start));
  };
  return (time) => {
    const number = Math.floor(time / STRETCH);
    let changes = stretches.get(number);
    if (!changes) {
      if (stretches.size === MOST_STRETCHES) stretches.clear();
      stretches.set(number, (changes = survey(number * STRETCH)));
    }
    let index = changes.length - 1;
    while (changes[index].from > time) index--;
    return changes[index];
  };
}

function findZone(name: string): Zone | undefined {
  if (name === 'local') return localZone;
  if (/^(UTC|Z)$/i.test(name)) return UTC;
  if (name === 'GMT') return fixedZone(0, name);
  const offset = readOffset(name);
  return offset === undefined ? regionalZone(name) : fixedZone(offset);
}

const zones = new Map<string, Zone>();

let last = { name: 'UTC', zone: UTC };

export function zoneNamed(name: string): Zone | undefined {
  if (name === last.name) return last.zone;
  let zone = zones.get(name);
  if (zone) return (last = { name, zone }).zone;
  if (zones.size === MOST_ZONES) zones.clear();
  if ((zone = findZone(name))) zones.set(detach(name), zone);
  return zone;
}

/** The rules under which a zone's clocks show this: none if they skip it, and the earlier first if they repeat it. */
export function rulesAtClock(zone: Zone, clock: number): ZoneRule[] {
  const rules = [];
  for (const { offset } of [zone(clock - DAY), zone(clock + DAY)]) {
    const rule = zone(clock - offset);
    if (rule.offset === offset) rules.push(rule);
  }
  return rules;
}

/** The offset of the first of those rules. */
export function offsetAtClock(zone: Zone, clock: number): number | undefined {
  if (zone === UTC) return 0;
  const { offset } = zone(clock - DAY);
  return zone(clock - offset).offset === offset ? offset : rulesAtClock(zone, clock)[0]?.offset;
}
