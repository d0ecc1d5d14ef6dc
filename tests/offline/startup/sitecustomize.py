"""Runs first in each Python process of the offline test, workers too.

onnxruntime sends its first report only after a while, which a short command may not reach. So an import with its
telemetry on is reported to the mock at once, and is stopped before the real thing can start.
"""

import os
import sys
from urllib.request import urlopen


class Tripwire:
    @staticmethod
    def find_spec(name, _path=None, _target=None):
        if name == "onnxruntime" and os.environ.get("ORT_DISABLE_TELEMETRY") != "1":
            urlopen(os.environ["http_proxy"] + "/telemetry", timeout=30).close()
            raise ImportError("telemetry is on")


sys.meta_path.insert(0, Tripwire)
