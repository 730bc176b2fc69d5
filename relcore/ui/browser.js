// Keeps the visitor's drafts in this browser, and does the few things on a page that Streamlit has no call for.

const MOST_TABS = 8;
const PHONE_WIDTH = 640;
const tab = (window.relcoreTab ??= {});

// Each browser tab has its own entry, so that two tabs never overwrite each other. An entry is "time:drafts".
function entriesOf(prefix) {
  return Object.keys(localStorage)
    .filter((key) => key.startsWith(prefix))
    .map((key) => {
      const entry = localStorage.getItem(key);
      return { key, time: parseInt(entry, 10) || 0, text: entry.slice(entry.indexOf(":") + 1) };
    })
    .sort((a, b) => b.time - a.time);
}

function ownKey(prefix, renew = false) {
  if (renew || !sessionStorage.getItem("relcore.tab")) {
    sessionStorage.setItem("relcore.tab", crypto.getRandomValues(new Uint32Array(2)).join("-"));
  }
  return prefix + sessionStorage.getItem("relcore.tab");
}

function store(prefix, text) {
  const key = ownKey(prefix);
  const others = entriesOf(prefix).filter((entry) => entry.key !== key);
  others.splice(MOST_TABS - 1).forEach((entry) => localStorage.removeItem(entry.key));
  for (;;) {
    try {
      return localStorage.setItem(key, `${Date.now()}:${text}`);
    } catch (error) {
      if (!others.length) throw error;
      localStorage.removeItem(others.pop().key);
    }
  }
}

function storedDrafts(prefix) {
  const key = ownKey(prefix);
  return entriesOf(prefix)
    .sort((a, b) => (b.key === key) - (a.key === key))
    .map((entry) => entry.text);
}

function greet(data, prefix, send) {
  // A second visit in one page means that the server was restarted.
  const reload = tab.visit !== undefined || performance.getEntriesByType("navigation")[0]?.type === "reload";
  let drafts = [];
  try {
    drafts = storedDrafts(prefix);
  } catch {} // storage is blocked, which the first saving reports
  const narrow = window.innerWidth <= PHONE_WIDTH;
  Object.assign(tab, { visit: data.visit, saved: drafts[0], waits: drafts.length > 0, forgotten: 0, renewed: false });
  tab.hello = drafts.length || narrow ? { drafts, reload, narrow } : null;
  // Sent until it is heard, since a run that is cut short can lose it.
  clearInterval(tab.timer);
  if (tab.hello) {
    send("hello", tab.hello);
    tab.timer = setInterval(() => tab.send("hello", tab.hello), 4000);
  }
}

function keepDrafts(data, send) {
  const prefix = `relcore.drafts.${data.owner}.`;
  tab.send = send;
  if (tab.visit !== data.visit) greet(data, prefix, send);
  if (data.greeted) clearInterval(tab.timer);
  if (tab.waits && !data.greeted) return;
  try {
    if (data.forgotten > tab.forgotten) {
      entriesOf(prefix).forEach((entry) => localStorage.removeItem(entry.key));
      Object.assign(tab, { forgotten: data.forgotten, saved: undefined });
    }
    if (data.unread && !tab.renewed) {
      ownKey(prefix, true); // what could not be read stays as it is
      tab.renewed = true;
    }
    if (data.drafts && data.drafts !== tab.saved) store(prefix, data.drafts);
    tab.saved = data.drafts;
    document.body.classList.remove("relcore-unsaved");
  } catch {
    document.body.classList.add("relcore-unsaved");
  }
}

function onClick({ target }) {
  const list = target.closest?.('[data-testid="stMain"] [role="tab"]')?.closest('[data-testid="stTabs"]');
  if (list) {
    document.body.classList.add("relcore-in-tabs"); // makes room to scroll before the tab's content has come
    const behavior = matchMedia("(prefers-reduced-motion: reduce)").matches ? "auto" : "smooth";
    list.scrollIntoView({ behavior, block: "start" });
  }
  if (target.closest?.('[data-testid="stSidebarNavLink"]')) {
    setTimeout(() => document.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click(), 50);
  }
  if (target.closest?.(".st-key-paste_yours")) focusSoon(".st-key-control_pasted textarea");
  if (target.closest?.(".st-key-add_variable")) {
    focusSoon(`.st-key-control_name_${document.querySelectorAll('[class*="st-key-control_name_"]').length} input`);
  }
}

// Tab takes what was typed into a list, as Enter does. Left alone, the list would fall back to its old choice.
function onKey({ key, target }) {
  if (key === "Tab" && target === tab.typedInto && target.getAttribute("aria-expanded") === "true") {
    target.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", keyCode: 13, bubbles: true }));
  }
}

// A paste counts at once, with no click outside the box.
function onPaste({ target }) {
  if (!target.closest?.(".st-key-control_pasted")) return;
  const enter = new KeyboardEvent("keydown", { key: "Enter", keyCode: 13, ctrlKey: true, bubbles: true });
  setTimeout(() => target.dispatchEvent(enter), 50);
}

function focusSoon(selector, tries = 40) {
  const box = document.querySelector(selector);
  if (box) box.focus();
  else if (tries) setTimeout(() => focusSoon(selector, tries - 1), 100);
}

// A restarted server runs nothing until a control moves, and would then lose that move.
function wakeAfterRestart() {
  const connected = document.querySelector(".stApp")?.dataset.testConnectionState === "CONNECTED";
  if (connected && tab.connected === false) tab.send("hello", "reconnected");
  tab.connected = connected;
}

// Streamlit adds a page's bare address to the history, and then its controls. Back would stop at both.
function skipBareAddresses() {
  const push = history.pushState.bind(history);
  history.pushState = (state, unused, address) => {
    const isFilledIn = !location.search && new URL(address, location.href).pathname === location.pathname;
    return isFilledIn ? history.replaceState(state, unused, address) : push(state, unused, address);
  };
}

export default function ({ data, setTriggerValue }) {
  if (!tab.isWatching) {
    tab.isWatching = true;
    document.addEventListener("click", onClick, true);
    document.addEventListener("paste", onPaste, true);
    document.addEventListener("input", ({ target }) => (tab.typedInto = target), true);
    document.addEventListener("keydown", onKey, true);
    setInterval(wakeAfterRestart, 150);
    skipBareAddresses();
  }
  keepDrafts(data, setTriggerValue);
}
