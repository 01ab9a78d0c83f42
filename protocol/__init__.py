"""The wire protocol's messages and their encodings.

Private as Python: the contract is the wire format, and `plyground.clients` exports what bots need.
"""

VERSION = 1
