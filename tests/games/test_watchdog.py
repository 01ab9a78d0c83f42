import subprocess
import sys

from helpers import PATIENCE

PROGRAM = """
import sys
from plyground.games.ordinary import watchdog

watchdog.PATIENCE_SECONDS = 0.25
try:
    with watchdog.watched():
        while True:
            pass
except watchdog.EndlessError:
    sys.setprofile(lambda *event: None)  # as a drawn tree does
    print((lambda: "goes on")())
"""


def test_python_can_be_profiled_after_a_call_was_ended():
    done = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, timeout=PATIENCE)
    assert done.stdout.strip() == b"goes on"
