// A plug-in that wraps the npm package re2, for Perl-style patterns whose groups have names.
// Load it with (require "named_groups"). Each function that it exports becomes a built-in.
const RE2 = require('re2');

/** Munger checks no arguments for a plug-in. What is thrown here becomes an ordinary error. */
function checkText(position, value) {
  // re2 would replace bytes that are not UTF-8, which arrive as lone surrogates.
  if (typeof value !== 'string' || !value.isWellFormed())
    throw new Error(`argument ${position} must be a UTF-8 string`);
}

function compile(pattern, flags) {
  checkText(1, pattern);
  return new RE2(pattern, flags);
}

/** (named_groups pattern text): a table from the name of each group to its text in the first match, or (). */
exports.named_groups = (pattern, text) => {
  checkText(2, text);
  const found = compile(pattern, 'u').exec(text);
  return found && { ...found.groups };
};

/** (replace_named_groups pattern text function): text, with each match replaced by (function table). */
exports.replace_named_groups = (pattern, text, replacement) => {
  checkText(2, text);
  if (typeof replacement !== 'function') throw new Error('argument 3 must be a function');
  return compile(pattern, 'gu').replace(text, (...details) => {
    const groups = details.at(-1);
    const result = replacement(typeof groups === 'object' ? { ...groups } : {});
    if (typeof result !== 'string' || !result.isWellFormed())
      throw new Error('the function must return a UTF-8 string');
    return result;
  });
};
