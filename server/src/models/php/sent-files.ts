/* The headers with which a response tells the web server to send a file in its place. */
import { Kind, someTaint, type Call, type Model } from '../../plugin';

/** Those of Apache, lighttpd, nginx, LiteSpeed and Perlbal. The name stands alone, or starts a whole header. */
const SENDS_FILE = /^\s*x-(?:sendfile2?|lighttpd-send-file|accel-redirect|litespeed-location|reproxy-file)\s*(?::|$)/i;

export function sendsFile(header: string): boolean {
  return SENDS_FILE.test(header);
}

function checkHeader(call: Call): void {
  if (someTaint(call.arg(0)) && call.keysAt(0).some(sendsFile)) call.check(0, Kind.FileAccess);
}

export const sentFiles: Model = { amendments: { header: { inspect: checkHeader } } };
