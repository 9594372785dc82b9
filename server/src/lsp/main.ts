import { createConnection, ProposedFeatures } from 'vscode-languageserver/node';
import { Server } from './server';

const namesTransport = process.argv.some((argument) => /^--(?:stdio|node-ipc|socket|pipe)\b/.test(argument));
if (!namesTransport) process.argv.push('--stdio');

new Server(createConnection(ProposedFeatures.all)).listen();
