// Takes the README's picture of the page: `make screenshot`.

import { launchBrowser, solve, startService } from "./support.js";

const browser = await launchBrowser();
const service = await startService();
try {
  const page = await browser.newPage({ viewport: { width: 1180, height: 600 } });
  await page.goto(service.url);
  await solve(page);
  await page.getByRole("cell", { name: "3/5 Bach" }).click();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: "docs/page.png", fullPage: true });
} finally {
  await Promise.all([browser.close(), service.stop()]);
}
