"""The read loop of ReadLoop.java, on pymodbus 3.0. Usage: PORT BAUD WARM_UP_READS READS"""
import sys
import time

from pymodbus.client import ModbusSerialClient
from pymodbus.exceptions import ModbusException

port = sys.argv[1]
baud, warm_up, reads = map(int, sys.argv[2:])
master = ModbusSerialClient(port=port, baudrate=baud, timeout=0.2, retries=0)
# The constructor rounds the timeout down to whole seconds.
master.params.timeout = 0.2
if not master.connect():
    sys.exit(1)

right = wrong = failed = 0
for i in range(warm_up + reads):
    if i == warm_up:
        right = wrong = failed = 0
        wall, cpu = time.monotonic(), time.process_time()
    address = 8 * (i % 500)
    try:
        reply = master.read_input_registers(address, 8, slave=1)
    except ModbusException:
        reply = None
    if reply is None or reply.isError():
        failed += 1
    elif reply.registers == list(range(address, address + 8)):
        right += 1
    else:
        wrong += 1
print(right, wrong, failed, time.monotonic() - wall, time.process_time() - cpu)
