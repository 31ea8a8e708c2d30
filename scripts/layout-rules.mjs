// ESLint rules that hold the layout of src/, as docs/architecture.md describes it.
import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCE = fileURLToPath(new URL('../src', import.meta.url));

/** Each folder may import only from those after it. */
const LAYERS =
  'index.ts cli embed tools builtins records compiler runtime formats syntax terminal values net sqlite io regex text os'.split(
    ' ',
  );

const partsOf = (path) => relative(SOURCE, path).split('/');
/** A topic is a file in a group of builtins/, or else a folder there, with its helpers beside topic.ts. */
const isTopicFile = ([layer, , topic, file]) =>
  layer === 'builtins' && !!topic && /^topic(\.ts)?$/.test(file ?? 'topic');

const importsPointDown = {
  create(context) {
    const own = partsOf(context.filename);
    const check = (node) => {
      if (!node?.value?.startsWith('.')) return;
      const other = partsOf(resolve(dirname(context.filename), node.value));
      const isUpward = other[0] !== '..' && LAYERS.indexOf(other[0]) < LAYERS.indexOf(own[0]);
      if (isUpward) context.report({ node, message: `${own[0]}/ may not import from ${other[0]}/.` });
      if (isTopicFile(other) && own.join('/') !== 'builtins/index.ts')
        context.report({
          node,
          message: 'What topics share goes in a helper, in the folder of the topic that it is about.',
        });
    };
    return {
      Program: (node) => LAYERS.includes(own[0]) || context.report({ node, message: `${own[0]} is not a layer.` }),
      'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration': (node) => check(node.source),
      'CallExpression[callee.name="require"]': (node) => check(node.arguments[0]),
    };
  },
};

const topicsOnly = {
  create: (context) => ({
    Program(node) {
      const own = partsOf(context.filename);
      if (own[0] !== 'builtins' || own[1] === 'index.ts') return;
      const names = node.body
        .filter(({ type }) => type.startsWith('Export'))
        .map((each) => each.declaration?.declarations?.[0].id.name);
      const topics = names.filter((name) => name?.endsWith('Topic'));
      if (isTopicFile(own) ? names.length !== 1 || topics.length !== 1 : own.length !== 4 || topics.length > 0)
        context.report({
          node,
          message: 'A topic is GROUP/NAME.ts or GROUP/NAME/topic.ts, which exports one Topic and nothing else.',
        });
    },
  }),
};

export const layout = { rules: { 'imports-point-down': importsPointDown, 'topics-only': topicsOnly } };
