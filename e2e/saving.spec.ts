import { expect, test } from "@playwright/test";
import { writeNative } from "../src/formats/native/write.ts";
import {
  chooseFile,
  downloaded,
  enter,
  fileMenu,
  heading,
  inspector,
  openWorkshop,
  WORKSHOP,
} from "./support/shell.ts";

const WEB_SHOP = /web.shop/i;

test("the page opens on the web shop, on a named example, or says which there are", async ({
  page,
}) => {
  await page.goto("/?example=<b>nonesuch");
  await expect(page.getByRole("alert")).toContainText(
    /no example named "<b>nonesuch".*producer-consumer/,
  );
  await expect(heading(page)).toHaveText(WEB_SHOP);
  await page.goto("/?example=producer-consumer");
  await expect(heading(page)).toHaveText(/producer/i);
  await fileMenu(page, "New");
  await expect(heading(page)).toHaveText("Untitled");
  await fileMenu(page, "Examples");
  await page.getByRole("button", { name: WEB_SHOP }).click();
  await expect(heading(page)).toHaveText(WEB_SHOP);
});

test("a dropped file opens and saves unchanged, and a bad one leaves it alone", async ({
  page,
}) => {
  await page.goto("/");
  await expect(heading(page)).toHaveText(WEB_SHOP);
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "workshop.petri.json"));
    return transfer;
  }, writeNative(WORKSHOP));
  await page.dispatchEvent("main", "dragover", { dataTransfer });
  await expect(page.getByText("Drop the file to open it")).toBeVisible();
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect(heading(page)).toHaveText("Workshop");

  await chooseFile(page, "cut.petri.json", writeNative(WORKSHOP).slice(0, 300));
  await expect(page.getByRole("alert")).toContainText("cut.petri.json could not be opened");
  expect(await downloaded(page, () => fileMenu(page, "Save to a file"))).toEqual({
    fileName: "Workshop.petri.json",
    ...WORKSHOP,
  });
});

test("a slow read can be cancelled", async ({ page, context }) => {
  await page.goto("/");
  await context.route(/reader\.worker/, () => {});
  await chooseFile(page, "workshop.petri.json", writeNative(WORKSHOP));
  await expect(page.getByRole("progressbar", { name: "Reading the file" })).toBeVisible();
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(heading(page)).toHaveText(WEB_SHOP);
});

test("a reload, or a new tab after the old one is gone, brings back the last edit", async ({
  page,
  context,
}) => {
  await page.goto("/?example=producer-consumer");
  await enter(inspector(page), "Model name", "First");
  await enter(inspector(page), "Model name", "Second");
  await page.reload();
  await expect(heading(page)).toHaveText("Second");
  await enter(inspector(page), "Model name", "Third");
  await expect(page.getByText("Saved", { exact: true })).toBeVisible();
  await page.close();

  const next = await context.newPage();
  await next.goto("/");
  await expect(heading(next)).toHaveText("Third");
});

test("two tabs that edit one model each keep their own", async ({ page, context }) => {
  await openWorkshop(page);
  const other = await context.newPage();
  await other.goto("/");
  await expect(heading(other)).toHaveText(WEB_SHOP);
  await fileMenu(other, "Recent models");
  await other.getByRole("button", { name: /^Workshop/ }).click();
  await expect(other.getByText("Workshop is open in another tab")).toBeVisible();
  await enter(inspector(other), "Model name", "Right");
  await enter(inspector(page), "Model name", "Left");
  for (const [tab, name] of [
    [page, "Left"],
    [other, "Right"],
  ]) {
    await tab.reload();
    await expect(heading(tab)).toHaveText(name);
  }

  await fileMenu(page, "Recent models");
  const remove = async () => {
    await page.getByRole("button", { name: "Delete Right" }).click();
    await page.getByRole("button", { name: "Delete for good" }).click();
  };
  await remove();
  await expect(page.getByRole("alert")).toContainText("Right is open in another tab");
  await fileMenu(other, "New");
  await remove();
  await expect(page.getByRole("button", { name: /^Right/ })).toHaveCount(0);
});

test("a full store is reported with a download, and catches up when there is room", async ({
  page,
}) => {
  await page.goto("/");
  await page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...args) {
      if (!window.hasRoom) throw new DOMException("", "QuotaExceededError");
      return put.apply(this, args);
    };
  });
  await enter(inspector(page), "Model name", "Precious");
  await expect(page.getByRole("alert")).toContainText("storage is full");
  const file = await downloaded(page, () => page.getByRole("button", { name: "Download" }).click());
  expect(file.name).toBe("Precious");
  await fileMenu(page, "New");
  await expect(page.getByRole("dialog", { name: "Your changes are not saved" })).toBeVisible();
  await page.getByRole("button", { name: "Cancel" }).click();

  await page.evaluate(() => Object.assign(window, { hasRoom: true }).hasRoom);
  await enter(inspector(page), "Description", "Kept");
  await inspector(page).getByLabel("Description").blur();
  await expect(page.getByText("Saved", { exact: true })).toBeVisible();
  await page.reload();
  await expect(heading(page)).toHaveText("Precious");
});

test("without any storage the page works and says that it keeps nothing", async ({ page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("Access is denied", "SecurityError");
    };
    for (const name of ["indexedDB", "localStorage", "sessionStorage"])
      Object.defineProperty(window, name, { get });
  });
  await page.goto("/");
  await enter(inspector(page), "Model name", "Fleeting");
  await expect(page.getByRole("alert")).toContainText("storage is not available");
  await expect(page.getByRole("button", { name: "Not saved" })).toBeVisible();
});

test("edits are kept though the site's storage is cleared under an open tab", async ({
  page,
  baseURL,
}) => {
  // As Safari does, it declines to keep the store.
  await page.addInitScript(() => {
    Object.defineProperty(navigator, "vendor", { value: "Apple Computer, Inc." });
    navigator.storage.persist = async () => false;
  });
  await openWorkshop(page);
  await enter(inspector(page), "Model name", "Before");
  await expect(page.getByText("after seven days without a visit")).toBeVisible();
  await expect(page.getByText("Saved", { exact: true })).toBeVisible();
  const session = await page.context().newCDPSession(page);
  const origin = new URL(baseURL).origin;
  await session.send("Storage.clearDataForOrigin", { origin, storageTypes: "all" });
  await enter(inspector(page), "Model name", "After");
  await expect(page.getByText("Saved", { exact: true })).toBeVisible();
  await page.reload();
  await expect(heading(page)).toHaveText("After");
  const { elements } = await downloaded(page, () => fileMenu(page, "Save to a file"));
  expect(elements).toEqual(WORKSHOP.elements);
});
