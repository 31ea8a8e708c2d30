/** The statistics of `--stats`: what each takes, what it keeps, and how it finishes. */
import { deviationOf, meanOf } from '../../../values/statistics';
import { NULL, type Numeric, type Value } from '../../../values/values';
import type { OperandKind } from '../operands';
import {
  type Choice,
  type Collector,
  Counts,
  Firsts,
  Greatest,
  Lasts,
  Least,
  Samples,
  Spreads,
  Varieties,
} from './collectors';
import { Totals } from './totals';

export interface Statistic<Kept extends Collector = Collector> {
  readonly takes: OperandKind;
  readonly keeps: new () => Kept;
  finish(kept: Kept, group: number, percent: Numeric): Value;
}

const statistic = <Kept extends Collector>(
  takes: OperandKind,
  keeps: new () => Kept,
  finish: Statistic<Kept>['finish'],
): Statistic => ({ takes, keeps, finish });

const counted = ({ counts }: Counts | Varieties, group: number): Value => counts[group];
const chosen = ({ chosen }: Choice, group: number): Value => chosen[group];

function percentile({ samples }: Samples, group: number, percent: Numeric): Value {
  return samples[group].count > 0 ? samples[group].percentile(percent) : NULL;
}

export const STATISTICS: ReadonlyMap<string, Statistic> = new Map(
  Object.entries({
    count: statistic<Counts>('cell', Counts, counted),
    distinct: statistic<Varieties>('cell', Varieties, counted),
    first: statistic<Choice>('cell', Firsts, chosen),
    last: statistic<Choice>('cell', Lasts, chosen),
    min: statistic<Choice>('comparable', Least, chosen),
    max: statistic<Choice>('comparable', Greatest, chosen),
    sum: statistic('number', Totals, (totals, group) => (totals.countOf(group) > 0 ? totals.sumOf(group) : NULL)),
    mean: statistic('number', Totals, (totals, group) =>
      totals.countOf(group) > 0 ? meanOf(totals.sumOf(group), totals.countOf(group)) : NULL,
    ),
    median: statistic('number', Samples, (samples, group) => percentile(samples, group, 50)),
    percentile: statistic('number', Samples, percentile),
    stddev: statistic('number', Spreads, ({ moments }, group) =>
      moments[group].count > 1 ? deviationOf(moments[group]) : NULL,
    ),
  }),
);
