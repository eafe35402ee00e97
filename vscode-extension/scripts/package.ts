/** Builds lo-lsp.vsix: the bundled extension, its trace view, and the server's wheel. */

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { findPython } from "../src/server/install";
import { thisMachine } from "../src/server/machine";

/** Returns the paths of the sources that went into the extension. */
async function bundle(): Promise<string[]> {
  const common = { bundle: true, minify: true, outdir: "dist" };
  await build({ ...common, entryPoints: { trace: "webview/main.ts" }, target: "chrome122" });
  const { metafile } = await build({
    ...common,
    entryPoints: ["src/extension.ts"],
    platform: "node",
    target: "node20",
    external: ["vscode"],
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

function writeLicences(sources: string[]): void {
  const packages = new Set(sources.flatMap((each) => /.*node_modules\/[^/]+/.exec(each) ?? []));
  const licences = ["..", ...packages].map((folder) => {
    const name = readdirSync(folder).find((each) => /^licen[sc]e/i.test(each));
    if (name === undefined) throw new Error(`${folder} has no licence file.`);
    const title = folder === ".." ? "lo-lsp" : path.basename(folder);
    return `== ${title} ==\n\n${readFileSync(path.join(folder, name), "utf8")}`;
  });
  writeFileSync("dist/LICENSES.txt", licences.join("\n\n"));
}

async function main(): Promise<void> {
  rmSync("dist", { recursive: true, force: true });
  writeLicences(await bundle());
  const wheel = ["-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", "dist", ".."];
  execFileSync(await findPython(thisMachine), wheel, { stdio: "inherit" });
  await createVSIX({
    packagePath: "lo-lsp.vsix",
    dependencies: false,
    skipLicense: true,
    allowMissingRepository: true,
  });
}

void main();
