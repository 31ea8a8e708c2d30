import { errors, values } from '../support';

const SAMPLES = {
  nil: '()',
  pair: "'(1)",
  string: '"s"',
  fixnum: '1',
  large: '(maxidx)',
  symbol: "'s",
  regex: '(regcomp "s")',
  table: '(table)',
  stack: '(stack)',
  record: '(record 1)',
  intrinsic: 'car',
  special: 'if',
  closure: '(lambda () 1)',
  macro: '(macro () 1)',
};
const KINDS = Object.keys(SAMPLES);

const ACCEPTED = {
  atomp: KINDS.filter((kind) => kind !== 'nil' && kind !== 'pair'),
  nullp: ['nil'],
  pairp: ['pair'],
  stringp: ['string'],
  fixnump: ['fixnum', 'large'],
  symbolp: ['symbol'],
  regexpp: ['regex'],
  tablep: ['table'],
  stackp: ['stack'],
  recordp: ['record'],
  intrinsicp: ['intrinsic', 'special'],
  closurep: ['closure'],
  macrop: ['macro'],
};

for (const [name, accepted] of Object.entries(ACCEPTED)) {
  const calls = Object.values(SAMPLES).map((sample) => `(${name} ${sample})`);
  values({ [`(list ${calls.join(' ')})`]: `(${KINDS.map((kind) => Number(accepted.includes(kind))).join(' ')})` });
  errors({ [`(${name})`]: `${name}: takes 1 argument, got 0` });
}

values({
  '(list (not 0) (not "") (not ()) (not "0") (not \'(())) (not (table)))': '(1 1 1 0 0 0)',
  '(list (nullp 0) (nullp ""))': '(0 0)',
  '(list (eq 1 1) (eq 1 "1") (eq 0 ()) (eq "" 0) (eq \'a \'a) (eq "a" (chop "ab")))': '(1 0 0 0 1 1)',
  '(eq (maxidx) (+ (- (maxidx) 1) 1))': '1',
  '(setq l (list 1)) (list (eq l l) (eq l (list 1)) (eq (table) (table)))': '(1 0 0)',
  "(list (equal '(1 (\"a\" b)) '(1 (\"a\" b))) (equal '(1) '(1 2)) (equal '(()) '(0)) (equal 2 2))": '(1 0 0 1)',
});

errors({
  '(eq 1)': 'eq: takes 2 arguments, got 1',
  '(equal 1)': 'equal: takes 2 arguments, got 1',
  '(not 1 2)': 'not: takes 1 argument, got 2',
});
