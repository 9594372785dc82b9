/* Redis and Memcached. A command gives what is stored, a count or a status, and never its key. */
import { CLEAN, each, gives, Kind, sink, source, type ClassModel, type Model } from '../../plugin';

const STATUS = gives('int|float|bool|null');
const STORED = source('database');

const redis: ClassModel = {
  methods: {
    ...each(
      `set setEx pSetEx setNx mSet mSetNx append strLen del delete unlink exists type ttl pTtl expire pExpire expireAt persist
       rename renameNx move select auth incr incrBy incrByFloat decr decrBy getBit setBit bitCount setRange publish dbSize
       hSet hSetNx hMSet hDel hLen hStrLen hExists hIncrBy hIncrByFloat lPush rPush lSet lRem lLen lTrim lInsert
       sAdd sRem sCard sIsMember sMove zAdd zRem zCard zCount zScore zRank zRevRank zIncrBy pfAdd pfCount xLen`,
      STATUS,
    ),
    ...each(
      `get getDel getEx getSet getRange mGet keys scan randomKey dump object info config hGet hMGet hGetAll hKeys hVals
       lIndex lRange lPop rPop blPop brPop sMembers sPop sRandMember sInter sUnion sDiff
       zRange zRevRange zRangeByScore zRevRangeByScore xRange`,
      STORED,
    ),
    // It runs a script in Lua.
    eval: { ...sink(Kind.Code, '0'), source: 'database' },
    __construct: CLEAN,
  },
};

const memcached: ClassModel = {
  methods: {
    ...each('set setMulti add replace append prepend cas delete deleteMulti touch increment decrement', STATUS),
    ...each('get getMulti getAllKeys getStats', STORED),
  },
};

export const caches: Model = {
  classes: {
    ...each('Redis RedisCluster Predis\\Client Predis\\ClientInterface', redis),
    ...each('Memcached Memcache', memcached),
  },
};
