import type { Model } from '../../plugin';
import { archives } from './archives';
import { arrays } from './arrays';
import { callbacks } from './callbacks';
import { codings } from './codings';
import { cutting } from './cutting';
import { connections } from './connections';
import { databases } from './databases';
import { dates } from './dates';
import { documents } from './documents';
import { escapers } from './escapers';
import { exceptions } from './exceptions';
import { execution } from './execution';
import { files } from './files';
import { images } from './images';
import { input } from './input';
import { ldap } from './ldap';
import { library } from './library';
import { namedCode } from './named-code';
import { network } from './network';
import { objects } from './objects';
import { outgoing } from './outgoing';
import { output } from './output';
import { patterns } from './patterns';
import { replacing } from './replacing';
import { scripts } from './scripts';
import { sentFiles } from './sent-files';
import { serialization } from './serialization';
import { stackTraces } from './stack-traces';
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
  cutting,
  codings,
  replacing,
  patterns,
  arrays,
  callbacks,
  execution,
  files,
  archives,
  images,
  documents,
  scripts,
  sentFiles,
  outgoing,
  connections,
  namedCode,
  stackTraces,
  databases,
  types,
  exceptions,
  dates,
  escapers,
  validators,
  unjudged,
  network,
  ldap,
  objects,
  serialization,
  texts,
  uploads,
  xml,
];
