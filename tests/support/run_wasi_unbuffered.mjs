// Runs a WASI program that takes its output for a terminal, and so holds none of it back. WASI has
// no signals, so that is the only way to see all that an endless program has written.
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

const characterDevice = 2;
const wasi = new WASI({ version: "preview1", returnOnExit: true });
const instance = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(process.argv[2])), {
  wasi_snapshot_preview1: {
    ...wasi.wasiImport,
    fd_fdstat_get(_descriptor, status) {
      new Uint8Array(instance.exports.memory.buffer)[status] = characterDevice;
      return 0;
    },
  },
});
process.exitCode = wasi.start(instance);
