"""A Modbus device whose registers hold their own addresses, and which pauses its master.

Takes "pty" or "tcp". Prints where it listens, and reads the master's process id. At every tenth
request it stops that process, replies, and lets it go on 400 ms later. When the master has gone,
it prints on one line each address and the time by which its reply had been written.
"""
import os
import pty
import random
import select
import signal
import socket
import sys
import time
import tty


def with_crc(data):
    crc = 0xFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return data + crc.to_bytes(2, "little")


if sys.argv[1] == "pty":
    line, port = pty.openpty()
    tty.setraw(port)
    print(os.ttyname(port))
    master = int(input())
else:
    listener = socket.create_server(("127.0.0.1", 0))
    print(listener.getsockname()[1])
    master = int(input())
    connection = listener.accept()[0]
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    line = connection.fileno()

# On one core, the master's threads resume one after the other.
os.sched_setaffinity(master, {min(os.sched_getaffinity(0))})
random.seed(1)
written = []
while line in select.select([line, sys.stdin], [], [])[0]:
    # Like a real device, it answers only the latest request if it has fallen behind.
    request = os.read(line, 4096)[-8:]
    if not request:
        input()
        break
    address = int.from_bytes(request[2:4], "big")
    pauses = address % 10 == 9
    if pauses:
        stop_at = time.monotonic_ns() + random.choice([0, 0, 20_000, 200_000, 2_000_000])
        while time.monotonic_ns() < stop_at:
            pass
        os.kill(master, signal.SIGSTOP)
    os.write(line, with_crc(b"\x01\x03\x02" + request[2:4]))
    written.append(f"{address}={time.monotonic_ns()}")
    if pauses:
        time.sleep(0.4)
        os.kill(master, signal.SIGCONT)
print(*written)
