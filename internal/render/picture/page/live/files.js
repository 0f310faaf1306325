// The files that the user has opened. The address names them, and each request brings them.

import { signal } from "../signals/signals.js";
import { joinList } from "../words.js";

/** The keys of the address that name files. */
export const FILE_KEYS = ["file", "demands", "deployed", "plan"];
/** Files of up to so many bytes outlast a reload, in the tab's own storage. */
const MOST_STORED = 3e6;

/** Copies files, since a browser refuses to send one that has changed since it was chosen. @param {File[]} files */
export function snapshots(files) {
  return Promise.all(files.map(async (file) => new File([await file.arrayBuffer()], file.name)));
}

export class Shelf {
  /** By "key=names". The serial tells a file from one of the same name that was opened before. */
  held = signal(/** @type {Map<string, {files: File[], serial: number}>} */ (new Map()));
  serial = 0;

  constructor() {
    withStorage((storage) => {
      for (const place of Object.keys(storage).filter((name) => FILE_KEYS.includes(name.split("=")[0]))) {
        /** @type {[name: string, content: string][]} */
        const stored = JSON.parse(storage[place]);
        this.hold(place, stored.map(([name, content]) => new File([Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0))], name)));
      }
    });
  }

  /** @param {string} place @param {File[]} files */
  hold(place, files) {
    this.held.value = new Map(this.held.peek()).set(place, { files, serial: ++this.serial });
  }

  /** Keeps files, and returns the value that names them under a key. @param {string} key @param {File[]} files */
  put(key, files) {
    const names = joinList(files.map(({ name }) => name));
    const place = `${key}=${names}`;
    this.hold(place, files);
    withStorage((storage) => storage.removeItem(place));
    if (files.reduce((sum, { size }) => sum + size, 0) <= MOST_STORED) {
      Promise.all(files.map(async (file) => [file.name, await base64Of(file)])).then((stored) => {
        if (this.held.peek().get(place)?.files === files) withStorage((storage) => storage.setItem(place, JSON.stringify(stored)));
      });
    }
    return names;
  }

  /** @param {string} key @param {string | undefined} names */
  get(key, names) {
    return this.held.value.get(`${key}=${names}`);
  }

  /** Lists the values that name files under a key. @param {string} key */
  under(key) {
    return [...this.held.value.keys()].filter((place) => place.startsWith(`${key}=`)).map((place) => place.slice(key.length + 1));
  }

  /** Returns the key of a file that an address names, and that this tab lacks. @param {Params} params */
  lacking(params) {
    return FILE_KEYS.find((key) => params[key] && !this.get(key, params[key]));
  }
}

/** @param {(storage: Storage) => void} use */
function withStorage(use) {
  try {
    use(sessionStorage);
  } catch {
    // It is full or forbidden. After a reload the page then asks for the files again.
  }
}

/** @param {File} file @returns {Promise<string>} */
function base64Of(file) {
  return new Promise((done) => {
    const reader = new FileReader();
    reader.onload = () => done(String(reader.result).split(",")[1] ?? "");
    reader.readAsDataURL(file);
  });
}
