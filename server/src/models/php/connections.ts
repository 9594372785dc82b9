/* Connections to databases and other services, and the files that they keep or fetch. */
import {
  Context,
  each,
  Guess,
  Kind,
  sink,
  someTaint,
  withGuess,
  type Amendment,
  type Model,
  type Sink,
} from '../../plugin';

/** It is an installer's job to connect to the server that it is told. */
const SERVER: Sink = { kinds: Kind.Request, start: Context.UrlHost, part: (host) => withGuess(host, Guess.Intended) };

const checks = (position: number, danger: Kind | Sink): Amendment => ({
  inspect: (call) => call.check(position, danger),
});

const opensSqlite: Amendment = {
  inspect(call) {
    if (someTaint(call.arg(0)) && call.keysAt(0).some((name) => /^sqlite2?:/i.test(name)))
      call.check(0, Kind.FileAccess);
  },
};

export const connections: Model = {
  functions: {
    ...each(
      'ftp_get ftp_nb_get ftp_put ftp_nb_put ftp_append ftp_rename ssh2_scp_recv ssh2_scp_send',
      sink(Kind.FileAccess, '1', '2'),
    ),
    ...each(
      `ftp_delete ftp_mkdir ftp_rmdir ftp_chdir ftp_nlist ftp_rawlist ftp_mlsd ftp_fput ftp_nb_fput
       ssh2_sftp_unlink ssh2_sftp_mkdir ssh2_sftp_rmdir ssh2_sftp_chmod`,
      sink(Kind.FileAccess, '1'),
    ),
    ...each('ftp_fget ftp_nb_fget ftp_chmod', sink(Kind.FileAccess, '2')),
    ...each('ssh2_sftp_rename ssh2_sftp_symlink', sink(Kind.FileAccess, '1', '2')),
    ftp_exec: sink(Kind.Shell, '1'),
    ...each('dba_open dba_popen sqlite_open sqlite_popen pg_trace', sink(Kind.FileAccess, '0')),
    // The server reads the name of the table as it is.
    ...each('pg_copy_from pg_copy_to', sink(Kind.Sql, '1')),
  },
  amendments: {
    ...each('SQLite3::__construct SQLite3::open', checks(0, Kind.FileAccess)),
    ...each('PDO::__construct PDO::connect', opensSqlite),
    pg_lo_import: checks(1, Kind.FileAccess),
    pg_lo_export: checks(2, Kind.FileAccess),
    ...each(
      `mysqli_connect mysql_connect mysql_pconnect sqlsrv_connect imap_open memcache_connect
       mysqli::__construct mysqli::connect mysqli::real_connect Redis::connect Redis::pconnect
       Memcache::connect Memcache::addServer Memcached::addServer`,
      checks(0, SERVER),
    ),
    mysqli_real_connect: checks(1, SERVER),
  },
};
