// For `deno run --preload`: a host on which Wanda cannot compile.
delete globalThis.WebAssembly;
