"""One client's socket."""

from websockets.asyncio.server import ServerConnection, broadcast

from plyground.protocol.codec import encode
from plyground.protocol.replies import Reply


class Connection:
    def __init__(self, socket: ServerConnection, max_outbox_bytes: int) -> None:
        self.socket = socket
        self.is_binary = False
        self._max_outbox_bytes = max_outbox_bytes

    def send(self, reply: Reply) -> None:
        """Never waits, so a slow reader holds nobody up. One that is too far behind is dropped."""
        if self.socket.transport.get_write_buffer_size() > self._max_outbox_bytes:
            self.socket.transport.abort()
        elif not self.socket.transport.is_closing():
            broadcast([self.socket], encode(reply, binary=self.is_binary), text=not self.is_binary)
