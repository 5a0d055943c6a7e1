// The page of the game $CART as a phone shows it, saved to $PICTURE. scripts/screenshots runs this.

const { test } = require('node:test');
const { exportCart, open, sleep } = require('./support');

test('a picture of a phone', async (t) => {
  const viewport = { width: 844, height: 390, deviceScaleFactor: 2, hasTouch: true, isMobile: true };
  const game = await open(t, exportCart(process.env.CART, 'game'), { viewport });
  await game.sees('the game', (shot) => new Set(shot.pixels).size > 3);
  // A title may fade in.
  await sleep(3000);
  await game.page.screenshot({ path: process.env.PICTURE });
});
