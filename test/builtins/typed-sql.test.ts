import { describe, expect, test } from 'vitest';
import { errors, munger, scratch, values } from '../support';

const OPEN = `(setq db (sqlite_open "t.db"))
  (defun q (sql (bound)) (call_with (curry sqlite_query db sql) bound))
  (q "create table t (n unique)")
  (defun add (n) (q "insert into t values (?)" n))
  (defun all () (mapcar (lambda (row) (lookup row "n")) (q "select n from t order by n")))`;
const opened = (rows) => Object.fromEntries(Object.entries(rows).map(([forms, row]) => [`${OPEN} ${forms}`, row]));
const json = (forms) => `(intern (json_encode (assign (stack) ${forms})))`;

describe('RETURNING * follows its table, and writes once', () => {
  const INSERT = 'insert into a (x) values (1) returning *';
  test.each([
    ["add z default x'35'", '{"x":1,"y":2,"z":"5"}', '("1" "2" "5")'],
    ['drop y', '{"x":1}', '("1")'],
    ['rename y to z', '{"x":1,"z":2}', '("1" "2")'],
  ])('after another connection says %s', (change, json, row) => {
    const forms = `${OPEN} (q "create table a (x, y default 2)") (q "${INSERT}")
      (setq other (sqlite_open "t.db")) (setq stepped (sqlite_prepare other "${INSERT}"))
      (sqlite_query (sqlite_open "t.db") "alter table a ${change}")
      (print (json_encode (car (q "${INSERT}"))) (sqlite_step stepped) (sqlite_row stepped) (length (q "select * from a")))`;
    expect(munger(['-e', forms], { cwd: scratch() })).toEqual({ stdout: `${json}1${row}3`, stderr: '', status: 0 });
  });

  values(
    opened({
      [json(`(q "create temp view v as select n m from t;
        create temp trigger g instead of insert on v begin select 1; end; insert into v values (4) returning *, m k")`)]:
        '[{"m":4,"k":4}]',
      [json('(q "create virtual table f using fts5(z); insert into f values (4) returning *")')]: '[{"z":4}]',
    }),
  );
  errors(
    opened({
      '(q "alter table t add y") (q "update t set y = 1 returning *") (q "alter table t drop y") (q "update t set y = 1 returning *")':
        'no such column: y',
    }),
  );
});

describe('sqlite_query', () => {
  values(
    opened({
      [json(`(q "select 3 a, '3' b, 2.5 c, null d, 2.0 e")`)]: '[{"a":3,"b":"3","c":2.5,"d":null,"e":2.0}]',
      [json(`(q "select ? a, ? b, ? c, ? d" (json_decode "true") (json_decode "false") (json_decode "null") ())`)]:
        '[{"a":1,"b":0,"c":null,"d":null}]',
      [json('(q "select ?2 a, ?1 b, ?2 c" 1 2)')]: '[{"a":2,"b":1,"c":2}]',
      [json(`(q "create table r (k, x double); insert into r values (1, 5), (2, 'a') returning k, x")`)]:
        '[{"k":1,"x":5.0},{"k":2,"x":"a"}]',
      '(length (keys (car (q "select 1 a, 2 a"))))': '2',
      '(add (maxidx)) (all)': '(9223372036854775807)',
      '(add "1\'); drop table t; --") (all)': `("1'); drop table t; --")`,
      '(setq s (concat "caf" (char 233) (char 0))) (add s) (eq s (car (all)))': '1',
      [`(eq (char 233) (lookup (car (q "select cast(x'e9' as text) n")) "n"))`]: '1',
      '(list (add 1) (q "select * from t where n = 2"))': '(() ())',
      [json('(q "insert into t values (1); select n from t")')]: '[{"n":1}]',
      [`(add 1) (q "select * from t") (q "alter table t add m") ${json('(q "select * from t")')}`]:
        '[{"n":1,"m":null}]',
      '(for (i 1 500) (q (stringify "select " i)) (add i)) (length (all))': '500',
      '(add 1) (try (add 1) list) (add 2) (all)': '(1 2)',
      '(add 1) (hash (car (q "select n from t")) "m" 2) (keys (car (q "select n from t")))': '("n")',
    }),
  );
  errors(
    opened({
      '(q "selec 1")': 'sqlite_query: near "selec": syntax error',
      '(add 1) (add 1)': 'UNIQUE constraint failed: t.n',
      '(q "select ?, ?" 1)': 'the statement takes 2 values, got 1',
      '(q "select ?; select 2" 1)': 'values can be bound only to a single statement',
      '(q " -- nothing")': 'there is no statement to run',
      '(add (table))': 'argument 3 must be a string, a number, (), true, false or null',
      '(add 1) (sqlite_close db) (add 2)': 'the database is closed',
    }),
  );
});

describe('with_transaction', () => {
  const SWALLOWED = '(try (q "insert or rollback into t values (1)") list)';
  values(
    opened({
      '(list (with_transaction db (add 1) (add 2) "done") (all))': '("done" (1 2))',
      '(try (with_transaction db (add 1) (add 1)) list) (add 3) (all)': '(3)',
      '(catch (with_transaction db (add 1) (throw 0))) (all)': '()',
      '(for (i 1 3) (with_transaction db (add i) (when (eq i 2) (break)))) (all)': '(1 2)',
      '(for (i 1 2) (with_transaction db (add i) (continue))) (all)': '(1 2)',
      '(defun f () (with_transaction db (add 1) (with_transaction db (add 2) (return 3)))) (list (f) (all))':
        '(3 (1 2))',
      '(defun f () (with_transaction db (when 1 (return "none")) (add 1))) (list (f) (all))': '("none" ())',
      '(defun f () (with_transaction db (add 1) (when 1 (return 0)) (add 2))) (list (try (f) (lambda (_ m) (~ m "use throw"))) (all))':
        '(1 ())',
      '(defun f () (with_transaction db (q "create table u (a)") (return 0) 1)) (try (f) (lambda (kind _) kind))':
        'error',
      '(defun stop () (break)) (try (loop (with_transaction db (add 1) (stop))) list) (all)': '()',
      '(defun f () (with_transaction db (add 1) (return (car 1)))) (try (f) list) (all)': '()',
      '(try (with_transaction db (add 1) (sqlite_exec db "bad")) list) (all)': '()',
      '((lambda () (with_transaction db (add 1) (return 0)))) (all)': '(1)',
      '(with_transaction db (add 1) (try (with_transaction db (add 2) (car 1)) list) (add 3)) (all)': '(1 3)',
      '(try (with_transaction db (with_transaction db (add 2)) (car 1)) list) (all)': '()',
      '(add 1) (try (with_transaction db (add 2) (q "insert or rollback into t values (1)")) list) (all)': '(1)',
      [`(add 1) (try (with_transaction db (add 2) ${SWALLOWED} (add 3)) list) (add 4) (all)`]: '(1 4)',
      [`(add 1) (try (with_transaction db ${SWALLOWED} (sqlite_exec db "insert into t values (3)")) list) (all)`]:
        '(1)',
      '(setq other (sqlite_open "t.db")) (sqlite_exec other "pragma busy_timeout = 0") (with_transaction db (sqlite_exec other "insert into t values (1)"))':
        'error: sqlite_exec: database is locked',
    }),
  );

  const DEFERRED = `(q "pragma foreign_keys = on; create table c (n references t (n) deferrable initially deferred)")
    (defun orphan () (with_transaction db (add 5) (q "insert into c values (1)")))`;
  values(opened({ [`${DEFERRED} (try (orphan) list) (with_transaction db (add 2)) (all)`]: '(2)' }));
  errors(
    opened({
      [`${DEFERRED} (orphan)`]: 'with_transaction: FOREIGN KEY constraint failed',
      [`(add 1) (with_transaction db ${SWALLOWED} (add 2))`]: 'the transaction has ended before its block',
      '(with_transaction 1 2)': 'with_transaction: argument 1 must be a database',
    }),
  );

  test('exit rolls back', () => {
    const program = `${OPEN} (unless (fork) (with_transaction db (add 1) (exit 1))) (wait 0) (print (all))`;
    expect(munger(['-e', program])).toMatchObject({ stdout: '()', stderr: '' });
  });

  test('a kept statement serves forks, and none of their updates is lost', () => {
    const program = `${OPEN} (add 0)
      (defun bump () (with_transaction db (q "update t set n = ?" (+ 1 (car (all))))))
      (q "pragma journal_mode = wal") (bump)
      (foreach wait (mapcar (lambda (_) (or (fork) (progn (iterate 50 (bump)) (exit 0)))) '(1 2 3)))
      (print (all))`;
    expect(munger(['-e', program])).toMatchObject({ stdout: '(151)', stderr: '' });
  });
});
