import { errors, values } from '../support';

const loaded = (rows) =>
  Object.fromEntries(Object.entries(rows).map(([forms, result]) => [`(require "named_groups") ${forms}`, result]));

values(
  loaded({
    '(pairs (named_groups "(?<key>[a-z]+?)=(?<n>[0-9]+)" "- port=80"))': '(("key" "port") ("n" "80"))',
    '(lookup (named_groups "(?<first>.)" "élan") "first")': '"é"',
    '(pairs (named_groups "a(?<more>b)?" "a"))': '(("more" ()))',
    '(named_groups "(?<n>[0-9])" "none")': '()',
    '(replace_named_groups "<(?<tag>.+?)>" "é<a> <b>" (lambda (found) (upcase (lookup found "tag") 1)))': '"éA B"',
    '(replace_named_groups r`x*` "éx" (lambda (found) "-"))': '"-é--"',
    '(replace_named_groups "a" "banana" (lambda (found) "o"))': '"bonono"',
    '(catch (replace_named_groups "a" "a" (lambda (found) (throw 7))))': '7',
  }),
);

errors(
  loaded({
    '(named_groups "(" "a")': 'named_groups: bad pattern',
    '(named_groups 1 "a")': 'named_groups: argument 1 must be a string or a compiled regular expression',
    '(replace_named_groups "a" "a" "b")': 'replace_named_groups: argument 3 must be a function',
    '(replace_named_groups "a" "a" (lambda (found) 1))': 'the function must return a string, got 1',
  }),
);
