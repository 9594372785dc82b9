// Prints P for a folder. It has a process of its own, so that it starts as cold as a scan does.
import { ownFiles, timeParser } from '../bench/parser.mjs';

console.log(timeParser(ownFiles(process.argv[2] ?? '.')));
