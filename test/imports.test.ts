import { build } from 'esbuild';
import { expect, test } from 'vitest';

/** One circle for each import that closes one. */
function circlesIn(importsByFile) {
  const circles = [];
  const finished = new Set();
  const visit = (file, way) => {
    if (way.includes(file)) circles.push([...way.slice(way.indexOf(file)), file].join(' -> '));
    else if (!finished.has(file)) {
      for (const imported of importsByFile[file] ?? []) visit(imported, [...way, file]);
      finished.add(file);
    }
  };
  for (const file of Object.keys(importsByFile)) visit(file, []);
  return circles;
}

test('a circle of imports is named', () => {
  expect(circlesIn({ a: ['b', 'd'], b: ['c', 'd'], c: ['a'], d: [] })).toEqual(['a -> b -> c -> a']);
});

test('no module imports the code of one that imports it', async () => {
  const { metafile } = await build({
    entryPoints: ['client/**/*.ts', 'server/src/**/*.ts', 'shared/**/*.ts'],
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    outdir: 'unwritten',
    write: false,
    metafile: true,
  });
  const files = Object.entries(metafile.inputs).map(([file, { imports }]) => [file, imports.map(({ path }) => path)]);
  expect(files.length).toBeGreaterThan(300);
  expect(circlesIn(Object.fromEntries(files))).toEqual([]);
});
