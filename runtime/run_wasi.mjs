// Runs a program compiled for wasm32-wasi.
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

const usage = "usage: node --no-warnings run_wasi.mjs PROGRAM.wasm";

function run(path) {
  const wasi = new WASI({ version: "preview1", returnOnExit: true });
  const program = new WebAssembly.Module(readFileSync(path));
  return wasi.start(new WebAssembly.Instance(program, { wasi_snapshot_preview1: wasi.wasiImport }));
}

function main([path, ...extras]) {
  if (path === "-h" || path === "--help") {
    console.log(usage);
    return 0;
  }
  if (path === undefined || extras.length > 0) {
    console.error(usage);
    return 2;
  }
  try {
    return run(path);
  } catch (error) {
    console.error(`run_wasi.mjs: error: cannot run '${path}': ${error.message}`);
    return 1;
  }
}

process.exitCode = main(process.argv.slice(2));
