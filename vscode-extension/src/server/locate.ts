import {
  inEnvironment,
  type Machine,
  onSearchPath,
  pathsOf,
  unquoted,
  withExtension,
} from "./machine";

const PROGRAM = "lo-lsp";
const ENVIRONMENTS = [".venv", "venv", "env"];

export interface Launch {
  command: string;
  args: string[];
}

export interface Places {
  setting: string;
  folders: string[];
  isTrusted: boolean;
  /** The environment that the extension installed for itself, if it has. */
  privateEnvironment: string | undefined;
}

/** With a setting, only the setting counts: a wrong one must not pass unnoticed. */
export function locateServer(machine: Machine, places: Places): Launch | undefined {
  const setting = unquoted(places.setting);
  const folders = places.isTrusted ? places.folders : [];
  const candidates = setting
    ? meaningsOf(machine, setting, folders)
    : usualPlaces(machine, folders, places.privateEnvironment);
  const command = candidates.find((each) => machine.isProgram(each));
  if (command === undefined) return undefined;
  const isPython = /^python[\d.]*(\.exe)?$/i.test(pathsOf(machine).basename(command));
  return { command, args: isPython ? ["-P", "-m", "lo_lsp", "serve"] : ["serve"] };
}

function meaningsOf(machine: Machine, setting: string, folders: string[]): string[] {
  const paths = pathsOf(machine);
  const file = withExtension(machine, setting)
    .replace(/^(~|\$\{userHome\})(?=[/\\])/, () => machine.home)
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (paths.isAbsolute(file)) return [paths.normalize(file)];
  if (paths.basename(file) === file) return onSearchPath(machine, file);
  return folders.map((folder) => paths.join(folder, file));
}

function usualPlaces(machine: Machine, folders: string[], privateEnvironment?: string): string[] {
  const serverIn = (environment: string) => inEnvironment(machine, environment, PROGRAM);
  const environments = folders.flatMap((folder) =>
    ENVIRONMENTS.map((name) => pathsOf(machine).join(folder, name)),
  );
  return [
    ...environments.map(serverIn),
    ...onSearchPath(machine, PROGRAM),
    ...(privateEnvironment ? [serverIn(privateEnvironment)] : []),
  ];
}
