/** What some code asks of the records that it is run for, judged by its text. */
import type { Demand } from '../../formats/records';
import type { Interpreter } from '../../runtime/interpreter';
import { isFieldForm, isWildcard } from '../../syntax/shorthand';
import { symbolsIn, toArray } from '../../values/lists';
import { intern, Pair, Sym, type Value } from '../../values/values';
import { intrinsicOf, lambdaOf } from '../resolve/reach';
import { accumulatesIn } from './accumulators';

/** A variable that is set from itself is an accumulator too, and a table that only stores fields is none. */
function gathers(head: Value, target: Sym, value: Value, accumulates: boolean): boolean {
  if (head === intern('setq')) return symbolsIn(value).includes(target);
  return accumulates && (head !== intern('hash') || (value instanceof Pair && !isFieldForm(value)));
}

export class CodeDemand implements Demand {
  readonly names: string[] = [];
  /** Whether some of those are written as fields, which only a table or JSON has. */
  hasNamedFields = false;
  hasNumberedFields = false;
  addsUp = false;
  private readonly seen = new Set<Value>();

  /** `rows` are the variables that hold the record. */
  constructor(
    private readonly vm: Interpreter,
    private readonly rows: Sym[],
  ) {}

  get isNumbered(): boolean {
    return this.hasNumberedFields && this.names.length === 0;
  }

  /** For a function that is given each record. */
  addFunction(form: Value): void {
    const lambda = form instanceof Sym ? lambdaOf(this.vm.globals.cell(form).value)?.form : form;
    if (lambda instanceof Pair) this.rows.push(...symbolsIn(lambda.cdr?.car ?? null).slice(0, 1));
    this.add(form);
  }

  add(form: Value): void {
    if (form instanceof Sym) return this.addDefinition(form);
    // The fields inside it are those of another file.
    if (!(form instanceof Pair) || form.car === intern('foreach_row')) return;
    const [head, ...args] = toArray(form);
    if (isFieldForm(form)) return this.addField(args[0]);
    const value = head instanceof Sym ? this.vm.globals.cell(head).value : undefined;
    const builtin = intrinsicOf(value)?.declaration;
    const isOnRow = args[0] instanceof Sym && this.rows.includes(args[0]);
    if (builtin?.readsRecord) this.addField(args[0]);
    else if (head === intern('nf')) this.hasNumberedFields = true;
    else if (isOnRow) this.names.push(...args.filter((arg) => typeof arg === 'string'));
    const target = args[0] instanceof Sym && !isOnRow && args[0] !== intern('line') ? args[0] : undefined;
    if (target) this.addsUp ||= gathers(head, target, args.at(-1)!, !!accumulatesIn(head, this.vm.globals));
    for (const part of [head, ...args]) this.add(part);
  }

  private addField(key: Value | undefined): void {
    if (typeof key === 'string' && !isWildcard(key)) this.names.push(key);
    this.hasNamedFields ||= typeof key === 'string';
    this.hasNumberedFields ||= typeof key !== 'string' && key !== 0;
  }

  private addDefinition(symbol: Sym): void {
    const { globals, library } = this.vm;
    const lambda = lambdaOf(globals.cell(symbol).value);
    if (!lambda || lambda.around.globals === library || this.seen.has(symbol)) return;
    this.seen.add(symbol);
    toArray(lambda.forms).forEach((form) => this.add(form));
  }
}
