import { NodeHost } from '../host/node-host.js';
import { commandLine, selfCommand, setExitStatus } from '../host/system.js';
import { runProgram } from './program.js';
import { Terminal } from './terminal.js';

const host = new NodeHost();
void runProgram({ host, output: new Terminal(host), selfCommand: selfCommand() }, commandLine()).then(setExitStatus);
