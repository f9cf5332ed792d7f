// Two loops, for the status and the picture. Both rest while the page is out of sight.

const STATUS_PAUSE_MS = 1000;

const controls = new Controls(() => refreshStatus());
let mayWatch = false;
let newestAskedAt = 0;
let isLocked = false;

const untilInSight = () => new Promise(requestAnimationFrame);

function lock(error) {
  isLocked = true;
  $("dashboard").hidden = true;
  $("sign-in").hidden = false;
  say("state", "Locked");
  say("about", "");
  say("token-note", error.code === "wrong-token" ? "That token is wrong." : "", "bad");
  sayOrHide("trouble", "");
  $("token").focus();
}

function showDashboard() {
  const hadFocus = $("sign-in").contains(document.activeElement);
  $("sign-in").hidden = true;
  $("dashboard").hidden = false;
  if (hadFocus) $("text").focus();
}

function showFailure(error) {
  mayWatch = false;
  controls.disable();
  if (["no-token", "wrong-token"].includes(error.code)) return lock(error);

  const isAway = ["unavailable", "timeout"].includes(error.code);
  showDashboard();
  $("dashboard").classList.add("stale");
  say("state", isAway ? "Daemon away" : "No connection", "bad");
  sayOrHide("trouble", isAway ? `The daemon is away: ${error.message}` : error.message);
  sayOrHide("veil", "No picture. Trying again…");
}

function showStatus(status, askedAt) {
  const { panel, rights, identity } = status;
  mayWatch = rights.read;
  controls.follow(status, askedAt);
  showDashboard();
  $("dashboard").classList.remove("stale");
  say("state", panel.online ? "Live" : "Panel offline", panel.online ? "good" : "bad");
  sayOrHide("trouble", panel.online ? "" : `The panel is offline: ${panel.offline_cause}`);
  if (!rights.read) {
    sayOrHide("veil", `The picture needs the right “read”, which ${identity} lacks.`);
  }
  showPanel(panel);
  showCounters(status.counters);
  showScreens(status.layers, layer => controls.remove(layer));
}

async function refreshStatus() {
  const askedAt = performance.now();
  const answer = await call("api/status").catch(error => error);
  if (askedAt < newestAskedAt) return;
  newestAskedAt = askedAt;
  if (answer.ok) showStatus(answer, askedAt);
  else showFailure(answer);
}

async function followStatus() {
  for (;;) {
    if (!isLocked) await refreshStatus();
    await pause(STATUS_PAUSE_MS);
    await untilInSight();
  }
}

// The next frame is asked for once the last is on the screen, so a slow viewer skips frames.
async function followPicture() {
  let tag = "";
  for (;;) {
    await untilInSight();
    if (!mayWatch) {
      tag = "";
      await pause(100);
      continue;
    }
    try {
      const frame = await call(`api/frame?after=${tag}`);
      tag = frame.tag;
      paintGlass(frame.picture);
      if (mayWatch) sayOrHide("veil", "");
    } catch (error) {
      tag = "";
      if (mayWatch) sayOrHide("veil", `No picture: ${error.message}`);
      await pause(STATUS_PAUSE_MS);
    }
  }
}

$("sign-in").addEventListener("submit", event => {
  event.preventDefault();
  const value = $("token").value.trim();
  $("token").value = "";
  // fetch() would refuse to put anything else into a header.
  if (!/^[!-~]+$/.test(value)) return lock({ code: "wrong-token" });
  token.save(value);
  isLocked = false;
  refreshStatus();
});

new ResizeObserver(() => requestAnimationFrame(fitGlass)).observe($("stage"));
addEventListener("resize", fitGlass); // a zoom changes devicePixelRatio
token.load();
followStatus();
followPicture();
