// The playground's page: joins the open file, the worker and the transcript to the controls that run queries.

import { Desk, showPane } from "./desk.js";
import { byId, notify } from "./elements.js";
import { Recall } from "./recall.js";
import { Runner, openMailbox } from "./runner.js";
import { Transcript } from "./transcript.js";

const MOST_ANSWERS = 500; // for one press of All, as a query may have no end of them
const script = document.currentScript.src;
const beside = (name) => new URL(name, script);
const queryBox = byId("query");
const recall = new Recall();

let catalogue, desk, runner, transcript;
let hear; // takes the events of the latest query
let loadMessages = []; // the errors and warnings of the session's program
let untouched = null; // the latest query, until the reader goes to edit it: so long, a semicolon asks for an answer

function stateInWords() {
  if (!runner.isReady) return runner.hasFailed ? "Not running" : "Starting Prolog…";
  if (runner.prompt) return runner.prompt === "input" ? "Waiting for input" : "Paused";
  return runner.isBusy ? "Running…" : runner.isOpen ? "There may be more answers" : "Ready";
}

function showState() {
  // Not `disabled`, which would take the keyboard's focus away from a button that has just been pressed.
  const usable = { next: runner.isOpen, all: runner.isOpen, stop: runner.isOpen || runner.isBusy };
  for (const [id, isUsable] of Object.entries(usable)) byId(id).setAttribute("aria-disabled", !isUsable);
  byId("state").textContent = stateInWords();
  if (!runner.isBusy) byId("progress").textContent = "";
  byId("answers").setAttribute("aria-busy", runner.isBusy && !runner.prompt);
  showPrompt(byId("input"), runner.prompt === "input");
  // Between two ports the buttons stay, and keep the focus.
  showPrompt(byId("ports"), runner.prompt === "port" || (!byId("ports").hidden && runner.isBusy && !runner.prompt));
  notify("start", runner.problem, { "Try again": () => runner.restart() });
}

function showPrompt(form, isShown) {
  if (form.hidden !== isShown) return;
  if (form.contains(document.activeElement)) queryBox.focus();
  form.hidden = !isShown;
  if (isShown) form.elements[0].focus();
  if (isShown) transcript.showEnd();
}

// Each opening has a new frame, as a browser may give no size to one that was hidden while it loaded.
function showPage(html) {
  const onload = () => byId("stepping").open && frame.contentWindow.focus(); // the reader may have gone back
  const frame = Object.assign(byId("page").cloneNode(), { srcdoc: html, onload });
  byId("stepping").showModal();
  byId("page").replaceWith(frame);
}

// Takes the events of one query. `files` are as they were when it began.
function listener(show, files) {
  let isLoading = false;
  let wentWrong = false;
  const mark = (message) => {
    if (files.get(message.place?.file)?.id === desk.work.id) desk.editor.mark(message);
  };
  const report = (event) => {
    wentWrong ||= event.kind === "error" || event.kind === "note";
    show({ ...event, goTo: event.place && (() => desk.goTo(files.get(event.place.file), event.place)) });
    mark(event);
  };
  return (event) => {
    if (event.kind === "session") {
      isLoading = event.is_fresh;
      if (isLoading) loadMessages = [];
      for (const message of loadMessages) (message.kind === "error" ? report : mark)(message);
    } else if (event.kind === "loaded") {
      isLoading = false;
    } else {
      if (isLoading && (event.kind === "error" || event.kind === "warning")) loadMessages.push(event);
      if (event.kind === "figures") byId("progress").textContent = event.text;
      if (event.kind === "page" && !wentWrong) showPage(event.html);
      report(event);
    }
  };
}

function run(mode, query = desk.work.query) {
  const { work, files, tests } = desk;
  const texts = Object.fromEntries([...files].map(([file, { program }]) => [file, program]));
  hear = listener(transcript.begin(query, mode), files);
  recall.add(query);
  untouched = query;
  desk.editor.clearMarks();
  showPane("answers");
  runner.send({ file: work.file, files: texts, home: catalogue.home, tests, query, mode }, hear);
}

function more(count) {
  if (!runner.isOpen) return;
  showPane("answers");
  transcript.showEnd();
  runner.send({ count }, hear);
}

function reply(text) {
  transcript.showEnd();
  runner.reply(text);
}

function onQueryKey(event) {
  const { value, selectionStart, selectionEnd } = queryBox;
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (event.isComposing) return;
  if (event.key === "Enter" && !event.shiftKey) {
    event.preventDefault();
    if (value.trim() === ";") more(1);
    else run("run");
  } else if (step && !event.shiftKey && !(step < 0 ? value.slice(0, selectionStart) : value.slice(selectionEnd)).includes("\n")) {
    const recalled = recall.move(step, value);
    if (recalled === undefined) return;
    event.preventDefault();
    desk.setQuery(recalled);
  }
}

function onKey(event) {
  if (event.defaultPrevented || document.querySelector("dialog[open]")) return;
  const hasModifier = event.ctrlKey || event.metaKey;
  const isTyping = event.target === queryBox ? queryBox.value !== untouched : event.target.closest("input, .cm-editor");
  if (event.key === "Escape") runner.stop();
  if (event.key === ";" && (hasModifier || !isTyping)) {
    event.preventDefault();
    more(1);
  } else if (event.key.length === 1 && !hasModifier && !isTyping && runner.prompt === "port") {
    [...byId("ports").elements].find((button) => button.dataset.key === event.key)?.click();
  } else if (event.target === queryBox && /^(Arrow|Home|End)/.test(event.key)) {
    untouched = null;
  }
}

function listen() {
  const clicks = {
    next: () => more(1),
    all: () => more(MOST_ANSWERS),
    stop: () => runner.stop(),
    tests: () => run("tests", "run_tests."),
    restart: () => run("run", ""),
    "end-input": () => reply(""),
  };
  for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", action);
  for (const mode of ["run", "explain", "why", "trace", "steps"]) byId(mode).addEventListener("click", () => run(mode));
  for (const button of byId("ports").elements) button.addEventListener("click", () => runner.prompt === "port" && reply(button.value));
  byId("input").addEventListener("submit", (event) => {
    event.preventDefault();
    const text = `${byId("line").value}\n`;
    byId("line").value = "";
    hear({ kind: "typed", text });
    reply(text);
  });
  queryBox.addEventListener("keydown", onQueryKey);
  for (const kind of ["input", "pointerdown"]) queryBox.addEventListener(kind, () => (untouched = null));
  addEventListener("keydown", onKey);
  addEventListener("message", ({ source, data }) => {
    if (source === byId("page").contentWindow && data === "Escape") byId("stepping").close();
  });
}

async function readCatalogue() {
  const response = await fetch(beside("catalogue.json"));
  if (!response.ok) throw new Error(`its examples could not be downloaded (${response.status})`);
  return response.json();
}

async function start() {
  byId("unstarted").remove();
  if (location.protocol === "file:") throw new Error("it must come from a web server. Try: python -m http.server");
  const running = openMailbox(beside("mailbox.js")).then((mailbox) => new Runner(beside("worker.js"), mailbox, showState));
  [catalogue, runner] = await Promise.all([readCatalogue(), running.then((made) => (runner = made))]);
  transcript = new Transcript(byId("answers"), { showPage });
  desk = new Desk(catalogue, {
    left: () => runner.close(),
    run(query) {
      if (query) desk.setQuery(query);
      run("run");
    },
  });
  await desk.openLink();
  listen();
}

start()
  .catch((error) => {
    for (const part of document.querySelectorAll("header, nav, main")) part.hidden = true;
    notify("page", `The playground cannot start: ${error.message}`, { "Try again": () => location.reload() });
  })
  .finally(() => (document.body.inert = false));
