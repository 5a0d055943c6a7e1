// Starts the player, and keeps it to time. Ticks follow a timer and pictures follow the display,
// so the game has 60 ticks a second at any refresh rate.

// The longest that catching up may keep the page from its events.
const LONGEST_WORK_MS = 8;

async function start() {
  const wants = {};
  const sound = openSound();
  let game, storage, screen, gamepads, checked, hasFailed;
  const sendToModule = await openModule({
    opened: (reply) => (game = reply.game),
    failed({ text }) {
      hasFailed = true;
      showFault({ text: `Brasa itself went wrong; the game is not to blame. ${text}` });
    },
    wants: (reply) => Object.assign(wants, reply),
    picture: (reply, rgba) => screen.show(reply, rgba),
    sound: (_, bytes) => sound.play(new Int16Array(bytes.slice().buffer)),
    rumble: (reply) => gamepads.rumble(reply),
    log: ({ text }) => console.log('%s', text),
    store: ({ key }, bytes) => storage.write(key, bytes.slice()),
    remove: ({ key }) => storage.write(key),
    file: download,
    fault: showFault,
    faultReplay: offerFaultReplay,
    checked: ({ summary, cycles }) => (checked = { summary, cycles }),
  });

  sendToModule('open', await unpack('cartridge'));
  if (game === undefined) return;
  storage = await openStorage(game, (text) => showNote('storage-note', text));
  storage.items.splice(0).forEach(([key, bytes]) => sendToModule({ stored: { key } }, bytes));
  sendToModule({ start: { seed: crypto.getRandomValues(new Uint32Array(1))[0] } });

  // Fullscreen is granted only during the event that asks for it, so wishes are followed at once.
  const followers = [];
  const followed = {};
  function send(request) {
    sendToModule(request);
    for (const [name, follow] of followers) {
      if (followed[name] !== wants[name]) follow((followed[name] = wants[name]));
    }
  }

  screen = openScreen(send);
  gamepads = openGamepads(send);
  const keyboard = listenToKeyboard(send, wants);
  listenToPointer(send, screen);
  listenToTouchControls(send);
  const tellFullscreen = () => send({ fullscreen: Boolean(document.fullscreenElement) });
  const tellHidden = () => send({ hidden: document.hidden });
  tellFullscreen();
  tellHidden();
  document.addEventListener('fullscreenchange', tellFullscreen);
  document.addEventListener('visibilitychange', tellHidden);
  addEventListener('focus', () => send({ focus: true }));
  addEventListener('blur', () => send({ focus: false }));
  addEventListener('pointerdown', () => window.focus());
  for (const type of ['pointerdown', 'pointerup', 'touchend', 'keydown']) addEventListener(type, sound.wake, true);

  let wakeLock;
  followers.push(
    ['cursor', (isShown) => (screen.element.style.cursor = isShown ? '' : 'none')],
    ['text', keyboard.follow],
    ['awake', (isWanted) => {
      wakeLock?.then((lock) => lock?.release());
      wakeLock = isWanted ? navigator.wakeLock?.request('screen').catch(() => null) : null;
    }],
    ['fullscreen', async (isWanted) => {
      if (isWanted === Boolean(document.fullscreenElement)) return;
      try {
        await (isWanted ? document.documentElement.requestFullscreen() : document.exitFullscreen());
      } catch {
        tellFullscreen();
        send({ warning: 'The browser does not allow fullscreen here, or only from a key or a click' });
      }
    }],
  );

  let timer;
  function work() {
    const deadline = performance.now() + LONGEST_WORK_MS;
    gamepads.poll();
    do send('work');
    while (wants.nextWork <= performance.now() && performance.now() < deadline);
    clearTimeout(timer);
    if (!hasFailed) timer = setTimeout(work, Math.ceil(wants.nextWork - performance.now()));
  }
  function frame() {
    screen.measure();
    work();
    if (wants.redraw) send('draw');
    if (!hasFailed) requestAnimationFrame(frame);
  }
  frame();

  window.brasa = {
    // What `brasa replay` would say of a cartridge's bytes and a replay's text, and its cycles.
    check(cartridge, replay) {
      sendToModule({ check: { replay } }, new Uint8Array(cartridge));
      return checked;
    },
  };
}

start().catch((error) => showFault({ text: `This browser cannot play the game: ${error}` }));
