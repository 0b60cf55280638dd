import { isCargoSetup } from '../host/cargo-hint.js';
import { NodeHost } from '../host/node-host.js';
import { commandLine, exitAtOnce, selfCommand, setExitStatus } from '../host/system.js';
import { runProgram } from './program.js';
import { Terminal } from './terminal.js';

const host = new NodeHost();
const words = commandLine();
// rustc is asked in the background at every setup, even when that is the only process.
if (isCargoSetup(words)) host.expectProcesses();
const finish = words[0] === 'setup' ? exitAtOnce : setExitStatus;
void runProgram({ host, output: new Terminal(host), selfCommand: selfCommand() }, words).then(finish);
