import type { Model } from '../../plugin';
import { arrays } from './arrays';
import { callbacks } from './callbacks';
import { databases } from './databases';
import { dates } from './dates';
import { escapers } from './escapers';
import { exceptions } from './exceptions';
import { execution } from './execution';
import { files } from './files';
import { input } from './input';
import { library } from './library';
import { network } from './network';
import { objects } from './objects';
import { output } from './output';
import { patterns } from './patterns';
import { replacing } from './replacing';
import { serialization } from './serialization';
import { strings } from './strings';
import { texts } from './texts';
import { types } from './types';
import { unjudged } from './unjudged';
import { uploads } from './uploads';
import { validators } from './validators';
import { xml } from './xml';

export const php: readonly Model[] = [
  { library },
  input,
  output,
  strings,
  replacing,
  patterns,
  arrays,
  callbacks,
  execution,
  files,
  databases,
  types,
  exceptions,
  dates,
  escapers,
  validators,
  unjudged,
  network,
  objects,
  serialization,
  texts,
  uploads,
  xml,
];
