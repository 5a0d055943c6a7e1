// Keys, and the text that they type.

// `wants` is what the player last asked of the page.
function listenToKeyboard(send, wants) {
  // Text comes through a field, since only that gets dead keys and input methods.
  const field = document.getElementById('typing');
  const takeText = (event) => {
    if (event.isComposing || !field.value) return;
    send({ text: field.value });
    field.value = '';
  };
  field.addEventListener('input', takeText);
  field.addEventListener('compositionend', takeText);

  const onKey = (event) => {
    const { code, key, repeat } = event;
    const down = event.type === 'keydown';
    const isOnPage = event.target.closest?.('footer') && ['Enter', 'Space', 'Tab'].includes(code);
    if (isOnPage || (down && event.isComposing)) return;
    // Windows reports AltGr as Ctrl with Alt.
    const isAltGr = event.getModifierState('AltGraph');
    const [command, alt] = [event.ctrlKey || event.metaKey, event.altKey].map((it) => it && !isAltGr);
    const isTyped = wants.text && ([...key].length === 1 || ['Dead', 'Process', 'Unidentified'].includes(key));
    // The browser keeps its own chords and F12, and in a menu Tab leads out of the game.
    const isBrowsers = command || (alt && code !== 'Enter') || code === 'F12' || (code === 'Tab' && !wants.playing);
    if (isTyped) field.focus({ preventScroll: true });
    else if (!isBrowsers) event.preventDefault();
    if (!repeat) send({ key: { code, key, down, command, alt } });
  };
  addEventListener('keydown', onKey);
  addEventListener('keyup', onKey);

  return {
    follow() {
      // Taking the focus from the page around an iframe would be rude.
      if (wants.text && document.hasFocus()) field.focus({ preventScroll: true });
      if (!wants.text) field.blur();
    },
  };
}
