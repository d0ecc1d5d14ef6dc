"""Runs Python commands beside a mock proxy, in a network namespace that holds nothing else, and prints what happened.

Usage: unshare --map-root-user --net python namespace.py '[["-m", "extractor", "list"], ...]'
"""

import json
import os
import re
import socket
import socketserver
import subprocess
import sys
import threading
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

WORKBENCH = re.compile(r"http://127\.0\.0\.1:\d+/")
seen = []


class MockProxy(socketserver.StreamRequestHandler):
    def handle(self):
        seen.append(self.rfile.readline().decode("latin-1").strip())
        while self.rfile.readline().strip():
            pass
        self.wfile.write(b"HTTP/1.0 204 No Content\r\n\r\n")


def run(arguments, environment):
    """The exit code and the output. The workbench is asked for its first page, and then stopped."""
    command = [sys.executable, *arguments]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        if "serve" not in arguments:
            output = process.communicate()[0]
            return process.returncode, output.decode()
        try:
            address = next(found[0] for line in process.stdout if (found := WORKBENCH.search(line.decode())))
            with build_opener(ProxyHandler({})).open(address, timeout=120) as page:
                return 0, page.read().decode()
        finally:
            process.terminate()


def unrouted():
    """The kernel's count of attempts to go out past the proxy."""
    names, counts = (line.split() for line in Path("/proc/net/snmp").read_text().splitlines()[:2])
    return int(counts[names.index("OutNoRoutes")])


def main():
    assert [name for _, name in socket.if_nameindex()] == ["lo"], "this is no namespace of the test's own"
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), MockProxy) as proxy:
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        names = [case(f"{scheme}_proxy") for scheme in ("http", "https", "all") for case in (str.lower, str.upper)]
        environment = os.environ | dict.fromkeys(names, f"http://127.0.0.1:{proxy.server_address[1]}")
        results = [run(arguments, environment) for arguments in json.loads(sys.argv[1])]
    print(json.dumps({"results": results, "seen": seen, "unrouted": unrouted()}))


if __name__ == "__main__":
    main()
