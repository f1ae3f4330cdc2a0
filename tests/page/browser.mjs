// Drives headless Chromium through its debugging pipe. Clicks and keys come in as a user's do, so
// the browser's own selecting, scrolling and copying take part.

import {spawn} from "node:child_process";

const modifierBits = {Control: 2, Shift: 8};
const keyCodes = {Enter: 13, Escape: 27, End: 35, Home: 36, ArrowLeft: 37, ArrowUp: 38,
                  ArrowRight: 39, ArrowDown: 40};

export class Browser {
  constructor(profileFolder) {
    // Chromium's sandbox does not start as root, nor in most containers.
    this.process = spawn("chromium", [
      "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
      "--host-resolver-rules=MAP * ~NOTFOUND", "--disable-smooth-scrolling",
      "--remote-debugging-pipe", `--user-data-dir=${profileFolder}`,
    ], {stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"]});
    this.waiting = [];
    this.errors = [];
    let received = "";
    this.process.stdio[4].setEncoding("utf8").on("data", (data) => {
      const messages = (received + data).split("\0");
      received = messages.pop();
      for (const message of messages) this.receive(JSON.parse(message));
    });
  }

  receive({id, result, error, method, params}) {
    if (method === "Runtime.exceptionThrown")
      this.errors.push(params.exceptionDetails.exception.description);
    else if (method === "Page.loadEventFired")
      this.onLoad?.();
    else if (error)
      this.waiting[id].reject(new Error(error.message));
    else
      this.waiting[id]?.resolve(result);
  }

  send(method, params = {}) {
    const message = {id: this.waiting.length, method, params, sessionId: this.session};
    this.process.stdio[3].write(`${JSON.stringify(message)}\0`);
    return new Promise((resolve, reject) => this.waiting.push({resolve, reject}));
  }

  async open(path) {
    const {targetId} = await this.send("Target.createTarget", {url: "about:blank"});
    this.session = (await this.send("Target.attachToTarget", {targetId, flatten: true})).sessionId;
    await this.send("Runtime.enable");
    await this.send("Page.enable");
    await this.resize(1400, 800);
    const loaded = new Promise((resolve) => this.onLoad = resolve);
    await this.send("Page.navigate", {url: `file://${path}`});
    await loaded;
    await this.settle();
  }

  async close() {
    const ended = new Promise((resolve) => this.process.on("exit", resolve));
    this.session = undefined;
    this.send("Browser.close");
    await ended;
  }

  // Runs the function in the page.
  async evaluate(code, ...values) {
    const {result, exceptionDetails} = await this.send("Runtime.evaluate", {
      expression: `(${code})(...${JSON.stringify(values)})`, awaitPromise: true, returnByValue: true,
    });
    if (exceptionDetails) throw new Error(exceptionDetails.exception.description);
    return result.value;
  }

  // Scroll events and resize observers run before the next frame.
  settle() {
    return this.evaluate(
        () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  }

  async resize(width, height) {
    await this.send("Emulation.setDeviceMetricsOverride",
                    {width, height, deviceScaleFactor: 1, mobile: false});
    await this.settle();
  }

  async mouse(type, {x, y}, more = {}) {
    await this.send("Input.dispatchMouseEvent", {type, x, y, button: "left", clickCount: 1, ...more});
    await this.settle();
  }

  async click(point, modifier) {
    for (const type of ["mousePressed", "mouseReleased"])
      await this.mouse(type, point, {modifiers: modifierBits[modifier]});
  }

  // `whileHeld` runs before the button is let go.
  async drag(from, to, whileHeld) {
    await this.mouse("mousePressed", from);
    for (const point of [{x: from.x + 5, y: from.y + 5}, to])
      await this.mouse("mouseMoved", point, {buttons: 1, clickCount: 0});
    const last = await whileHeld?.() ?? to;
    await this.mouse("mouseMoved", last, {buttons: 1, clickCount: 0});
    await this.mouse("mouseReleased", last);
  }

  wheel(point, deltaY) {
    return this.mouse("mouseWheel", point, {button: "none", clickCount: 0, deltaX: 0, deltaY});
  }

  // Each is a key, or as "Control+c".
  async press(...chords) {
    for (const chord of chords) {
      const [key, modifier] = chord.split("+").reverse();
      const event = {key, modifiers: modifierBits[modifier],
                     windowsVirtualKeyCode: keyCodes[key] ?? key.toUpperCase().charCodeAt()};
      for (const type of ["rawKeyDown", "keyUp"])
        await this.send("Input.dispatchKeyEvent", {type, ...event});
      await this.settle();
    }
  }

  async clipboard() {
    await this.evaluate(() => document.addEventListener(
        "paste", (event) => window.pasted = event.clipboardData.getData("text/plain"), {once: true}));
    await this.press("Control+v");
    return this.evaluate(() => window.pasted);
  }
}
