#!/usr/bin/env python3
"""browse.py COMMAND...: what headless Chromium makes of the pages that the command writes.

The command finds the address of a listener on loopback in $LISTENER, and leaves *.html in the working folder.
Each page is opened at the width of a phone, and as bare-NAME once more without its content security policy.
Prints {"pages": {NAME: ...}, "requests": [...]}, where the requests are those for anything but the pages.
"""

import html
import json
import os
import re
import subprocess
import sys
import tempfile
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

INSPECTOR = """<link rel="icon" href="data:,"><pre></pre><script>
onload = () => document.querySelector('pre').textContent = JSON.stringify(Object.fromEntries(
    [...document.querySelectorAll('iframe')].map(({name, contentDocument: page}) => {
        const all = selector => [...page.querySelectorAll(selector)];
        const texts = selector => all(selector).map(element => element.textContent);
        const links = all('a').map(link => link.getAttribute('href'));
        const ids = all('[id]').map(element => element.id);
        return [name, {
            title: page.title,
            text: page.body.textContent,
            tags: [...new Set(all('body *').map(element => element.localName))],
            attributes: [...new Set(all('*').flatMap(element => element.getAttributeNames()))],
            headings: texts('h1, h2'),
            rows: all('dl, tr').map(row => [...row.children].map(cell => cell.textContent).join('|')),
            marks: texts('mark'),
            links,
            targets: links.filter(link => link[0] == '#')
                .map(link => page.getElementById(link.slice(1))?.textContent ?? null),
            repeatedIds: ids.length - new Set(ids).size,
            pictures: all('img').map(picture => [picture.alt, picture.naturalWidth]),
            overflows: page.documentElement.scrollWidth > page.documentElement.clientWidth,
        }];
    })));
</script>"""

pages: dict[str, bytes] = {}
requests: list[str] = []


class Listener(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        if self.path[1:] not in pages:
            requests.append(self.path)
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        self.wfile.write(pages.get(self.path[1:], b""))

    def log_message(self, format: str, *args: object) -> None:
        pass


def render(address: str) -> str:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                   "--disable-background-networking", "--disable-component-update", "--disable-sync",
                   "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                   f"--user-data-dir={profile}", *(["--no-sandbox"] if os.geteuid() == 0 else []),
                   "--dump-dom", address]
        result = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=False)
    found = re.search(r"<pre>(.+?)</pre>", result.stdout, re.DOTALL)
    if not found:
        sys.exit(f"Chromium gave no result: {result.stderr}")
    return html.unescape(found[1])


def main() -> None:
    server = ThreadingHTTPServer(("127.0.0.1", 0), Listener)
    address = f"http://127.0.0.1:{server.server_port}"
    threading.Thread(target=server.serve_forever, daemon=True).start()
    subprocess.run(sys.argv[1:], env={**os.environ, "LISTENER": address}, stdout=sys.stderr, check=True)
    for path in Path().glob("*.html"):
        pages[path.stem] = path.read_bytes()
        pages[f"bare-{path.stem}"] = re.sub(rb'<meta http-equiv="Content-Sec[^>]*>', b"", pages[path.stem])
    frames = "".join(f'<iframe name="{name}" src="{name}" width="360"></iframe>' for name in pages)
    pages[""] = f'<!DOCTYPE html><meta charset="utf-8">{INSPECTOR}{frames}'.encode()
    json.dump({"pages": json.loads(render(address)), "requests": requests}, sys.stdout)


main()
