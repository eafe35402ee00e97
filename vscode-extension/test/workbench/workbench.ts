/** Drives the VS Code workbench in Chromium, as a user would. */

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { chromium, type FrameLocator, type Locator, type Page } from "playwright-core";
import { onSearchPath, thisMachine } from "../../src/server/machine";
import { CodeServer, REPOSITORY } from "./codeServer";

/** Long, since only a failure waits this long, and the machine may be busy. */
const PATIENCE_MS = 60_000;
const ATTEMPT_MS = 3_000;

export const ENVIRONMENT = path.join(REPOSITORY, ".venv");

export function sample(name: string): string {
  return readFileSync(path.join(REPOSITORY, "tests/data", name), "utf8");
}

export interface Options {
  files: Record<string, string>;
  /** Whether the workspace holds the repository's environment, with the server in it. */
  hasServer: boolean;
  isTrusted: boolean;
}

export class Workbench {
  /** VS Code names the classes of an extension's decorations so. */
  static readonly HIGHLIGHT = '.view-overlays .cdr[class*="TextEditorDecorationType"]';

  private constructor(
    readonly page: Page,
    readonly server: CodeServer,
    readonly folder: string,
  ) {}

  /** Opens a workspace, runs the story in it, and leaves nothing behind. */
  static async use(
    options: Options,
    story: (workbench: Workbench) => Promise<void>,
  ): Promise<void> {
    const server = new CodeServer();
    const folder = path.join(server.home, "my specs");
    for (const [name, text] of Object.entries(options.files)) {
      const file = path.join(folder, name);
      mkdirSync(path.dirname(file), { recursive: true });
      writeFileSync(file, text);
    }
    if (options.hasServer) symlinkSync(ENVIRONMENT, path.join(folder, ".venv"));
    try {
      const address = await server.start(options.isTrusted ? ["--disable-workspace-trust"] : []);
      const browser = await launchChromium();
      try {
        const page = await browser.newPage({ viewport: { width: 1400, height: 850 } });
        page.setDefaultTimeout(PATIENCE_MS);
        await page.goto(`http://${address}/?folder=${encodeURIComponent(folder)}`);
        await page.locator(".explorer-folders-view").waitFor();
        await story(new Workbench(page, server, folder));
      } finally {
        await browser.close();
      }
    } finally {
      await server.stop();
    }
  }

  get trace(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  lens(text: string | RegExp): Locator {
    return this.page.locator(".codelens-decoration a:visible", { hasText: text }).first();
  }

  status(text: string): Locator {
    return this.page.locator(".statusbar-item", { hasText: `LO: ${text}` });
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator(".notification-toast", { hasText: text });
  }

  line(text: string | RegExp): Locator {
    return this.page.locator(".view-line", { hasText: text }).first();
  }

  /** Leaves this file as the only editor. */
  async open(name: string): Promise<void> {
    await this.run("View: Close All Editors");
    await this.page.locator(".explorer-item", { hasText: name }).dblclick();
    await this.page.locator(`.monaco-editor.focused[data-uri$="${name}"]`).waitFor();
  }

  async run(command: string): Promise<void> {
    const palette = this.page.locator(".quick-input-widget");
    const entry = palette.getByText(command, { exact: true }).first();
    await this.until(entry, async () => {
      await this.page.locator(".command-center-center").first().click({ force: true });
      await palette.locator("input").first().fill(`>${command}`, { timeout: ATTEMPT_MS });
    });
    await entry.click();
  }

  async textOf(selectorInTrace: string): Promise<string> {
    return (await this.trace.locator(selectorInTrace).allTextContents()).join(" ");
  }

  async waitForHighlight(line: string): Promise<void> {
    await this.eventually(async () => {
      const highlight = this.page.locator(Workbench.HIGHLIGHT).first();
      const [mark, text] = await Promise.all([
        highlight.boundingBox(),
        this.line(line).boundingBox(),
      ]);
      assert.ok(mark && text && Math.abs(mark.y - text.y) < 2, `${line} is not highlighted`);
    });
  }

  async putCursorOn(text: string): Promise<void> {
    await this.line(text).click({ position: { x: 12, y: 8 } });
  }

  /** Types into a line, before the first place where it has `needle`. */
  async typeBefore(line: string, needle: string, text: string): Promise<void> {
    await this.putCursorOn(line);
    let shown = "";
    // The editor draws a line a moment after it changes.
    await this.eventually(async () => {
      shown = (await this.line(line).innerText()).replaceAll("\u00a0", " ").trimStart();
      assert.ok(shown.includes(needle), `${needle} is not in the line ${shown}`);
    });
    const rights = Array<string>(shown.indexOf(needle)).fill("ArrowRight");
    for (const key of ["End", "Home", ...rights]) await this.page.keyboard.press(key);
    await this.page.keyboard.type(text);
    // The line's start must be in sight for the next click.
    for (const key of ["Escape", "Home"]) await this.page.keyboard.press(key);
  }

  async waitForFocusInTrace(): Promise<void> {
    await this.eventually(async () => {
      assert.ok(await this.trace.locator("body").evaluate("document.hasFocus()"));
    });
  }

  async hover(line: string, expected: string): Promise<string> {
    const hover = this.page.locator(".monaco-hover:visible", { hasText: expected });
    await this.until(hover, async () => {
      await this.putCursorOn(line);
      await this.page.keyboard.press("Control+k");
      await this.page.keyboard.press("Control+i");
    });
    return hover.innerText();
  }

  /** Some fixes come after the verdict, so this asks until the fix is there. */
  async applyFix(line: string, title: RegExp): Promise<void> {
    const fix = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    await this.until(fix, async () => {
      await this.page.keyboard.press("Escape");
      await this.putCursorOn(line);
      await this.page.keyboard.press("Control+.");
    });
    // The menu ignores clicks until the pointer has moved over it.
    await fix.hover({ force: true });
    await fix.click();
  }

  /** Tries until it passes, for what has no element to wait for. */
  async eventually(attempt: () => Promise<void>): Promise<void> {
    const deadline = Date.now() + PATIENCE_MS;
    for (;;) {
      try {
        await attempt();
        return;
      } catch (error) {
        if (Date.now() > deadline) throw error;
        await this.page.waitForTimeout(100);
      }
    }
  }

  /** Repeats an action whose effect the workbench drops when it is not ready. */
  private until(effect: Locator, action: () => Promise<void>): Promise<void> {
    return this.eventually(async () => {
      await action();
      await effect.waitFor({ timeout: ATTEMPT_MS });
    });
  }
}

function launchChromium() {
  const onPath = onSearchPath(thisMachine, "chromium").find((each) => thisMachine.isProgram(each));
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath,
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-gpu"],
  });
}
