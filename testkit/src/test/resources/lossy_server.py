"""A device server whose first connection loses every packet for a while.

Prints its port, and "deaf" once that connection drops packets. Later connections confirm each write.
On reading a number of seconds, it lets the first connection hear again, and prints in hex what
arrives on it within that time.
"""
import ctypes
import socket
import struct
import threading

SO_ATTACH_FILTER, SO_DETACH_FILTER = 26, 27
RETURN_ZERO = ctypes.create_string_buffer(struct.pack("HBBI", 0x06, 0, 0, 0))


def confirm_writes():
    while True:
        with listener.accept()[0] as connection:
            try:
                while request := connection.recv(8):
                    connection.sendall(request)
            except ConnectionError:
                pass


listener = socket.create_server(("127.0.0.1", 0))
print(listener.getsockname()[1])
first = listener.accept()[0]
first.setsockopt(socket.SOL_SOCKET, SO_ATTACH_FILTER, struct.pack("HP", 1, ctypes.addressof(RETURN_ZERO)))
threading.Thread(target=confirm_writes, daemon=True).start()
print("deaf")

first.settimeout(float(input()))
first.setsockopt(socket.SOL_SOCKET, SO_DETACH_FILTER, 0)
try:
    print(first.recv(8).hex(" ").upper() or "nothing")
except (socket.timeout, ConnectionResetError):
    print("nothing")
