// The canvas. Its pixels are the display's own, so that the picture stays crisp at any zoom.

// Menus are drawn by the module, which is too slow for every pixel of a very large display.
const MOST_PIXELS = 2560 * 1440;

function openScreen(send) {
  const element = document.getElementById('screen');
  const canvas = element.querySelector('canvas');
  const context = canvas.getContext('2d', { alpha: false });
  // The player's pixels in one of CSS.
  let density = 1;
  let size = '';

  return {
    element,

    // Called for every frame, as no event says that the density has changed.
    measure() {
      const [width, height] = [element.clientWidth, element.clientHeight];
      density = devicePixelRatio / Math.max(1, Math.ceil(devicePixelRatio * Math.sqrt((width * height) / MOST_PIXELS)));
      const pixels = [width, height].map((side) => Math.round(side * density));
      if (size !== `${pixels} ${density}`) send({ resized: pixels });
      size = `${pixels} ${density}`;
    },

    locate({ clientX, clientY }) {
      const { left, top } = element.getBoundingClientRect();
      return [clientX - left, clientY - top].map((distance) => Math.floor(distance * density));
    },

    show({ width, height, place }, rgba) {
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      ['left', 'top', 'width', 'height'].forEach((side, index) => (canvas.style[side] = `${place[index] / density}px`));
      const pixels = new Uint8ClampedArray(rgba.buffer, rgba.byteOffset, rgba.length);
      if (pixels.length) context.putImageData(new ImageData(pixels, width, height), 0, 0);
    },
  };
}
