/* Caches, and files under a known name. */
import {
  constant,
  each,
  inClasses,
  hiddenPart,
  join,
  joinAll,
  modify,
  NOTHING,
  stringsOf,
  withHidden,
  type Amendment,
  type Call,
  type KeyPattern,
  type Model,
} from '../../plugin';

const NAME = 'file name';

/** Scripts reach one file by different paths, so only its last part counts. */
function fileNamed(call: Call): KeyPattern[] {
  const names = call.keysAt(0).flatMap((path) => (path.includes('://') ? [] : [path.replace(/^.*[/\\]/, '')]));
  return names.filter((name) => /^[^.]*[a-z]{3}/i.test(name.replace(/\{[^}]*\}(?=.)/g, '')));
}

const loads: Amendment = {
  result(call, usual) {
    const names = fileNamed(call);
    if (names.length === 0) return undefined;
    const isWritten = /open$/i.test(call.name) && stringsOf(call.arg(1)).some((mode) => !mode.startsWith('r'));
    if (isWritten) return withHidden(usual, NAME, joinAll(names.map(constant)));
    return modify(join(usual, call.load('file', names)), { type: usual.type });
  },
};

const CACHES = ['Memcached', 'Memcache', 'Redis', 'Psr\\SimpleCache\\CacheInterface'];

export const storage: Model = {
  stores: [
    { name: 'cache entry', write: 'apcu_store apcu_add', read: 'apcu_fetch' },
    { name: 'cache entry', write: inClasses(CACHES, 'set add replace'), read: inClasses(CACHES, 'get') },
    { name: 'cache entry', write: 'Redis::setex', read: 'Redis::getDel', value: 3 },
  ],
  amendments: {
    file_put_contents: { inspect: (call) => call.save('file', fileNamed(call), call.arg(1)) },
    ...each('file_get_contents file fopen', loads),
    ...each<Amendment>('fwrite fputs fputcsv', {
      inspect: (call) => call.save('file', stringsOf(hiddenPart(call.arg(0), NAME) ?? NOTHING), call.text(call.arg(1))),
    }),
  },
};
