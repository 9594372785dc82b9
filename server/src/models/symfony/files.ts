/* Symfony's components that touch files. */
import { amending, each, flows, gives, Kind, passes, sink, type Model } from '../../plugin';
import { through, WITHOUT_PARENT } from '../php/characters';
import { WRITES_SCRIPT } from '../php/scripts';
import { chains } from '../psr/tables';

const FILESYSTEM = 'Symfony\\Component\\Filesystem\\Filesystem';
const FINDER = 'Symfony\\Component\\Finder\\Finder';

export const files: Model = {
  amendments: amending([FILESYSTEM], 'dumpFile appendToFile', WRITES_SCRIPT),
  methodNamed: chains({
    [FINDER]:
      /^(?:files|directories|(?:not)?(?:name|path|contains)|exclude|depth|size|date|filter)$|^(?:sort|ignore|follow|reverse)/,
  }),
  classes: {
    [FILESYSTEM]: {
      methods: {
        ...each('dumpFile appendToFile remove mkdir touch chmod chown chgrp tempnam', sink(Kind.FileAccess, '0')),
        ...each('copy rename mirror symlink hardlink', sink(Kind.FileAccess, '0', '1')),
        readFile: { ...sink(Kind.FileAccess, '0'), source: 'files' },
        ...each('exists isAbsolutePath', gives('bool')),
      },
    },
    'Symfony\\Component\\Filesystem\\Path': {
      methods: {
        ...each('join canonicalize normalize makeAbsolute makeRelative', passes('0...')),
        ...each('getFilenameWithoutExtension getExtension', flows(WITHOUT_PARENT)),
        // It resolves `..` before it compares.
        isBasePath: { returns: 'bool', guard: (call) => ({ position: 1, whenTrue: through(call, WITHOUT_PARENT) }) },
      },
    },
    [FINDER]: { methods: { create: gives(FINDER), in: gives('static', { 0: Kind.FileAccess }) } },
    'Symfony\\Component\\Mime\\Part\\DataPart': { methods: { fromPath: sink(Kind.FileAccess, '0') } },
    'Symfony\\Component\\Mime\\Part\\File': { methods: { __construct: sink(Kind.FileAccess, '0') } },
  },
};
