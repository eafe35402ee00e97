import assert from "node:assert/strict";
import { test } from "node:test";
import { locateServer, type Places } from "../../src/server/locate";

const UNIX = { isWindows: false, home: "/home/a $& b", searchPath: ".:bin:/usr/bin", folder: "/w" };
const WINDOWS = {
  isWindows: true,
  home: "C:\\Users\\a b",
  searchPath: '.;"C:\\Program Files\\Py"',
  folder: "D:\\w",
};

function locate(system: typeof UNIX, programs: string[], places: Partial<Places> = {}) {
  const launch = locateServer(
    { ...system, isProgram: (file) => programs.includes(file) },
    {
      setting: "",
      folders: [system.folder],
      isTrusted: true,
      privateEnvironment: undefined,
      ...places,
    },
  );
  return launch && [launch.command, ...launch.args].join(" ");
}

test("the workspace comes first, then PATH, then the private environment", () => {
  const programs = [
    "/w/.venv/bin/lo-lsp",
    "/w/venv/bin/lo-lsp",
    "/usr/bin/lo-lsp",
    "/own/bin/lo-lsp",
  ];
  programs.forEach((expected, index) => {
    const found = locate(UNIX, programs.slice(index), { privateEnvironment: "/own" });
    assert.equal(found, `${expected} serve`);
  });
  assert.equal(locate(UNIX, []), undefined);
});

test("a setting may have a tilde, spaces, variables and quotes", () => {
  const program = "/home/a $& b/my tools/lo-lsp";
  for (const setting of ["~/my tools/lo-lsp", "${userHome}/my tools/lo-lsp", ` "${program}" `]) {
    assert.equal(locate(UNIX, [program], { setting }), `${program} serve`);
  }
  for (const setting of ["${workspaceFolder}/tools/lo-lsp", "tools/lo-lsp"]) {
    assert.equal(locate(UNIX, ["/w/tools/lo-lsp"], { setting }), "/w/tools/lo-lsp serve");
  }
});

test("a setting may name a Python", () => {
  const found = locate(UNIX, ["/usr/bin/python3.12"], { setting: "python3.12" });
  assert.equal(found, "/usr/bin/python3.12 -P -m lo_lsp serve");
});

test("a wrong setting does not fall back to another server", () => {
  assert.equal(locate(UNIX, ["/usr/bin/lo-lsp"], { setting: "/typo/lo-lsp" }), undefined);
});

test("nothing runs from an untrusted workspace", () => {
  const programs = ["/w/.venv/bin/lo-lsp", "/w/lo-lsp", "lo-lsp", "bin/lo-lsp"];
  for (const setting of ["", "lo-lsp", "./lo-lsp", "${workspaceFolder}/lo-lsp"]) {
    assert.equal(locate(UNIX, programs, { setting, isTrusted: false }), undefined);
  }
});

test("Windows has its own folders, separators and extension", () => {
  const cases = [
    ["", "D:\\w\\.venv\\Scripts\\lo-lsp.exe", "serve"],
    ["", "C:\\Program Files\\Py\\lo-lsp.exe", "serve"],
    ["~/bin/lo-lsp", "C:\\Users\\a b\\bin\\lo-lsp.exe", "serve"],
    ["~\\py\\python.exe", "C:\\Users\\a b\\py\\python.exe", "-P -m lo_lsp serve"],
  ] as const;
  for (const [setting, program, args] of cases) {
    assert.equal(locate(WINDOWS, [program], { setting }), `${program} ${args}`);
  }
});
