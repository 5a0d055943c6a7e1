// The mouse and fingers on the picture, and the gamepad that is drawn for a touch screen.

// The bit in `buttons` of the left, middle and right button.
const BUTTON_BITS = [1, 4, 2];
const PIXELS_PER_NOTCH = 100;
const LINES_PER_NOTCH = 3;

function listenToPointer(send, screen) {
  let buttons = 0;
  const onPointer = (event) => {
    if (!event.isPrimary) return;
    if (event.type === 'pointerdown') screen.element.setPointerCapture(event.pointerId);
    if (event.type !== 'pointercancel') send({ pointer: screen.locate(event) });
    // Only the first button down and the last one up have events of their own.
    BUTTON_BITS.forEach((bit, number) => {
      if ((buttons ^ event.buttons) & bit) send({ click: [number, Boolean(event.buttons & bit)] });
    });
    buttons = event.buttons;
    if (event.pointerType === 'touch') send('touched');
  };
  for (const type of ['pointerdown', 'pointermove', 'pointerup', 'pointercancel']) {
    screen.element.addEventListener(type, onPointer);
  }
  // A click would otherwise take the focus from the field for text, or start scrolling.
  screen.element.addEventListener('mousedown', (event) => event.preventDefault());
  const onWheel = (event) => {
    if (event.ctrlKey) return;
    event.preventDefault();
    const notch = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? PIXELS_PER_NOTCH : LINES_PER_NOTCH;
    // A mouse's notch is one, whatever the system's setting for scrolling makes of it.
    const notches = -event.deltaY / notch;
    send({ wheel: Math.abs(notches) >= 0.5 ? Math.sign(notches) * Math.round(Math.abs(notches)) : notches });
  };
  screen.element.addEventListener('wheel', onWheel, { passive: false });
  addEventListener('contextmenu', (event) => event.target.closest('footer') || event.preventDefault());
}

function listenToTouchControls(send) {
  const show = () => document.body.classList.add('touch');
  if (matchMedia('(pointer: coarse)').matches) show();
  // The layout changes once the finger is off the screen, so that nothing moves under it.
  addEventListener('pointerup', (event) => event.pointerType === 'touch' && show());

  const dpad = document.getElementById('dpad');
  const buttons = [...document.querySelectorAll('.controls button')];
  // A thumb that began on the D-pad steers by its angle, however far it slides.
  const directions = ({ clientX, clientY }) => {
    const { x, y, width } = dpad.getBoundingClientRect();
    const [right, down] = [clientX - x - width / 2, clientY - y - width / 2];
    const reach = Math.hypot(right, down);
    const along = Object.entries({ PadRight: right, PadLeft: -right, PadDown: down, PadUp: -down });
    return along.filter(([, distance]) => reach > width / 10 && distance > reach / 2).map(([name]) => name);
  };
  const under = ({ clientX, clientY }) => [document.elementFromPoint(clientX, clientY)?.dataset.control];

  const fingers = new Map();
  const onPointer = (event) => {
    if (event.type === 'pointerdown' && event.target.closest('.controls')) {
      fingers.set(event.pointerId, { find: dpad.contains(event.target) ? directions : under });
    }
    const finger = fingers.get(event.pointerId);
    if (!finger) return;
    finger.holds = finger.find(event);
    if (['pointerup', 'pointercancel'].includes(event.type)) fingers.delete(event.pointerId);
    const held = [...fingers.values()].flatMap(({ holds }) => holds);
    for (const { classList, dataset } of buttons) {
      const down = held.includes(dataset.control);
      if (classList.contains('down') !== down) send({ screenButton: [dataset.control, classList.toggle('down')] });
    }
  };
  for (const type of ['pointerdown', 'pointermove', 'pointerup', 'pointercancel']) addEventListener(type, onPointer);
}
