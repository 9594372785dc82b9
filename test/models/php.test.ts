import { expect, test } from 'vitest';
import { php } from '../../server/src/models/php';
import { library } from '../../server/src/models/php/library';

test('every parameter that a model names is one of the function', () => {
  const entries = php.flatMap(({ functions = {}, classes = {} }) => [
    ...Object.entries(functions).map(([name, model]) => [name, model, library.function(name)]),
    ...Object.entries(classes).flatMap(([owner, { methods = {} }]) =>
      Object.entries(methods).map(([name, model]) => [
        `${owner}::${name}`,
        model,
        library.method(owner.toLowerCase(), name.toLowerCase()),
      ]),
    ),
  ]);
  const named = entries.flatMap(([name, { sinks, passes }, signature]) =>
    Object.keys({ ...sinks, ...passes })
      .filter((selector) => /^(?!this$)[a-z]/.test(selector))
      .map((selector) => ({ name, selector, signature })),
  );
  expect(named.length).toBeGreaterThan(10);
  expect(
    named.filter(({ selector, signature }) => !signature?.parameters.some(({ name }) => name === selector)),
  ).toEqual([]);
});
