import { causeOf } from "../failure.ts";
import { decode, encode } from "./encoding.ts";
import type { TextFile } from "./input.ts";
import { folderOf, realPath } from "./paths.ts";

const CHANGED = "the file changed while its tests ran";

/** Writes beside the file and renames, so that it is never seen half written. Returns any obstacle. */
export function replaceFile(file: TextFile, text: string): string | undefined {
  const bytes = encode(text, file.encoding);
  if (!bytes || decode(bytes)?.text !== text) {
    return "the new text would not read back in the file's encoding";
  }
  let temporary: string | undefined;
  try {
    const path = Deno.realPathSync(file.name);
    const { mode, nlink, uid, gid } = Deno.statSync(path);
    if (mode !== null && (mode & 0o222) === 0) return "the file is read-only";
    if (nlink !== null && nlink > 1) {
      return "it has other hard links, which replacing it would split";
    }
    temporary = Deno.makeTempFileSync({ dir: folderOf(path), prefix: ".wanda-" });
    writeToDisk(temporary, bytes);
    if (Deno.build.os !== "windows") {
      if (!giveTo(temporary, uid, gid)) return "replacing it would change its owner or group";
      Deno.chmodSync(temporary, mode! & 0o7777);
    }
    const current = Deno.readFileSync(path);
    if (current.length !== file.bytes.length || current.some((byte, i) => byte !== file.bytes[i])) {
      return CHANGED;
    }
    Deno.renameSync(temporary, path);
    temporary = undefined;
  } catch (error) {
    return causeOf(error);
  } finally {
    if (temporary) Deno.removeSync(temporary);
  }
}

/** The same, for a file that is not there yet. */
export function createFile(path: string, text: string): string | undefined {
  // Unlike `makeTempFile`, this gives it the mode of any new file.
  const temporary = `${folderOf(path)}/.wanda-${crypto.randomUUID()}`;
  try {
    writeToDisk(temporary, new TextEncoder().encode(text));
    if (realPath(path)) return CHANGED;
    Deno.renameSync(temporary, path);
    return undefined;
  } catch (error) {
    return causeOf(error);
  } finally {
    if (realPath(temporary)) Deno.removeSync(temporary);
  }
}

function writeToDisk(path: string, bytes: Uint8Array): void {
  using file = Deno.openSync(path, { write: true, create: true });
  for (let written = 0; written < bytes.length;) written += file.writeSync(bytes.subarray(written));
  file.syncSync();
}

function giveTo(path: string, uid: number | null, gid: number | null): boolean {
  const now = Deno.statSync(path);
  try {
    if (now.uid !== uid || now.gid !== gid) Deno.chownSync(path, uid, gid);
    return true;
  } catch {
    return false;
  }
}
