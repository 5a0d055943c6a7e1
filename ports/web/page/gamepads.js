// The Gamepad API, which has to be asked.

function openGamepads(send) {
  const known = new Map();
  const connected = () => {
    try {
      return [...navigator.getGamepads()].filter((pad) => pad?.connected);
    } catch {
      // An iframe may be forbidden gamepads, and a page without HTTPS may not have them.
      return [];
    }
  };

  return {
    poll() {
      const pads = connected();
      for (const [device, { name }] of known) {
        if (pads.some((pad) => pad.index === device && pad.id === name)) continue;
        known.delete(device);
        send({ padUnplugged: device });
      }
      for (const { index: device, id: name, mapping, buttons, axes } of pads) {
        if (!known.has(device)) {
          known.set(device, { name, padButton: [], padAxis: [] });
          const standard = mapping === 'standard';
          send({ padPlugged: { device, name, standard, buttons: buttons.length, axes: axes.length } });
        }
        const values = { padButton: buttons.map((button) => button.value || Number(button.pressed)), padAxis: axes };
        for (const [kind, all] of Object.entries(values)) {
          const before = known.get(device)[kind];
          all.forEach((value, number) => value === before[number] || send({ [kind]: [device, number, value || 0] }));
          known.get(device)[kind] = [...all];
        }
      }
    },

    rumble({ device, strength, milliseconds }) {
      const effect = { duration: Math.min(milliseconds, 5000), strongMagnitude: strength, weakMagnitude: strength };
      const motor = connected().find((pad) => pad.index === device)?.vibrationActuator;
      motor?.playEffect('dual-rumble', effect)?.catch(() => {});
    },
  };
}
