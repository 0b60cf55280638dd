import { endChild, readRequest, sendReply } from '../host/served-process.js';
import { serveConfigure, type Order } from '../setup/configure-async.js';
import type { Subcommand } from './subcommand.js';

/** The process that `configureAsync()` starts. */
export const subcommand: Subcommand = {
  define() {},
  run() {
    serveConfigure(readRequest() as Order, sendReply);
    return endChild();
  },
};
