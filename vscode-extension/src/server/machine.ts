import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";

/** What finding a program depends on, so that tests can stand in for another system. */
export interface Machine {
  isWindows: boolean;
  home: string;
  searchPath: string;
  isProgram(file: string): boolean;
}

export const thisMachine: Machine = {
  isWindows: process.platform === "win32",
  home: homedir(),
  searchPath: process.env.PATH ?? "",
  isProgram(file) {
    try {
      accessSync(file, constants.X_OK);
      return statSync(file).isFile();
    } catch {
      return false;
    }
  },
};

export function pathsOf(machine: Machine): path.PlatformPath {
  return machine.isWindows ? path.win32 : path.posix;
}

export function withExtension(machine: Machine, program: string): string {
  return machine.isWindows && !/\.exe$/i.test(program) ? `${program}.exe` : program;
}

/** Where a virtual environment keeps a program. */
export function inEnvironment(machine: Machine, environment: string, name: string): string {
  const folder = machine.isWindows ? "Scripts" : "bin";
  return pathsOf(machine).join(environment, folder, withExtension(machine, name));
}

/** Skips relative entries of PATH, which could point into an untrusted folder. */
export function onSearchPath(machine: Machine, name: string): string[] {
  const paths = pathsOf(machine);
  return machine.searchPath
    .split(paths.delimiter)
    .map(unquoted)
    .filter((folder) => paths.isAbsolute(folder))
    .map((folder) => paths.join(folder, withExtension(machine, name)));
}

/** Windows puts quotes round a copied path. */
export function unquoted(file: string): string {
  return file.trim().replace(/^"(.*)"$/, "$1");
}
