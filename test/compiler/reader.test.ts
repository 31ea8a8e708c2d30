import { errors, values } from '../support';

values({
  "'(007 -12 +3 a_1 + <= ? |>)": '(7 -12 3 a_1 + <= ? |>)',
  '18446744073709551617': '1',
  '-9223372036854775808': '-9223372036854775808',
  '(mapcar length (list "\\"" "\\\\" "\\q" "; #"))': '(1 1 2 3)',
  "'(a ; one\n b # two\r c)": '(a b c)',
  "''()": '(quote ())',
  "'(,a ,@b)": '(, a ,@ b)',
  '\ufeff(+ 1\r\n2)': '3',
});

errors({
  '(a (b)': 'this ( is never closed',
  '1)': 'this ) closes nothing',
  '"abc': 'this string is never closed',
  "(a ')": "nothing follows this '",
  'my-name': 'words in a name are joined with _',
  '3rd': 'a name cannot start with a digit',
  "'(a . b)": 'no dotted pairs',
  '`(a)': "this string is never closed; a macro's template is (qquote ...)",
  é: 'is not a name',
});
