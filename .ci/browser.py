"""Checks the report of each run folder in headless Chromium, at the widths of a laptop and of a phone."""

import argparse
import base64
import json
import os
import shutil
import sys
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

WIDTHS = {"laptop": 1280, "phone": 360}
FLAGS = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
         "disable-component-update", "disable-sync", "disable-dev-shm-usage"]

LAYOUT_FAULTS = """
const [width] = arguments, faults = [];
document.querySelectorAll('details').forEach(part => part.open = true);
if (document.documentElement.scrollWidth > width) faults.push('the page scrolls sideways');
if (document.scripts.length) faults.push('the page has a script');
if (!document.querySelector('section table')) faults.push('the page has no table');
for (const text of document.querySelectorAll('svg text')) {
  const svg = text.ownerSVGElement, frame = svg.getBoundingClientRect(), box = text.getBoundingClientRect();
  if (frame.width === 0 || !text.textContent) continue;
  const size = parseFloat(getComputedStyle(text).fontSize) * frame.width / svg.viewBox.baseVal.width;
  const where = `'${text.textContent}' in '${svg.getAttribute('aria-label')}'`;
  if (size < 9) faults.push(`${where} is only ${size.toFixed(1)} pixels high`);
  const overhangs = [frame.left - box.left, box.right - frame.right, frame.top - box.top, box.bottom - frame.bottom];
  if (Math.max(...overhangs) > 2) faults.push(`${where} is cut off`);
}
document.querySelectorAll('details').forEach(part => part.open = false);
return faults;
"""


def start_browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    # Chromium will not start as root with its sandbox on.
    for flag in FLAGS + (["no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


def requests_made(browser):
    events = (json.loads(entry["message"])["message"] for entry in browser.get_log("performance"))
    return [event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"]


def page_faults(browser, report, width):
    screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": width < 600}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    browser.get("about:blank")
    requests_made(browser)
    browser.get(report.as_uri())

    faults = browser.execute_script(LAYOUT_FAULTS, width)
    faults += [f"console: {entry['message'][:200]}" for entry in browser.get_log("browser")]
    requests = [url for url in requests_made(browser) if not url.startswith("data:")]
    if requests != [browser.current_url]:
        faults.append(f"expected a request for the page alone, but saw {requests}")
    return faults


def download_faults(browser, folder):
    """Each download must be the file of that name beside the report."""
    script = "return [...document.querySelectorAll('a[download]')].map(link => [link.download, link.href])"
    links = browser.execute_script(script)
    faults = [] if links else ["the page offers no download"]
    for name, address in links:
        files = [folder / subfolder / name for subfolder in ("plots", "report-tables")]
        content = base64.b64decode(address.partition(",")[2])
        if not any(file.is_file() and file.read_bytes() == content for file in files):
            faults.append(f"the download {name} differs from its file")
    return faults


def save_screenshot(browser, path):
    size = browser.execute_cdp_cmd("Page.getLayoutMetrics", {})["cssContentSize"]
    whole = {"captureBeyondViewport": True, "clip": {**size, "scale": 1}}
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(base64.b64decode(browser.execute_cdp_cmd("Page.captureScreenshot", whole)["data"]))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="RUN_FOLDER")
    parser.add_argument("--screenshots", type=Path, metavar="DIR", help="saves a picture of each page here")
    arguments = parser.parse_args()
    for folder in arguments.folders:
        if not (folder / "report.html").is_file():
            parser.error(f"{folder} has no report.html")

    failed = False
    with start_browser() as browser:
        for folder in arguments.folders:
            for device, width in WIDTHS.items():
                faults = page_faults(browser, folder.resolve() / "report.html", width)
                faults += download_faults(browser, folder)
                print(f"{folder} on a {device}: {'FAILED' if faults else 'ok'}", *faults[:20], sep="\n  ")
                failed = failed or bool(faults)
                if arguments.screenshots:
                    save_screenshot(browser, arguments.screenshots / f"{folder.resolve().name}-{device}.png")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
