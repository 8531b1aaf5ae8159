"""A pymodbus 3.0 RTU server for unit 17, on the serial port given."""
import sys

from pymodbus.constants import Endian
from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.payload import BinaryPayloadBuilder
from pymodbus.server import StartSerialServer
from pymodbus.transaction import ModbusRtuFramer

values = BinaryPayloadBuilder(byteorder=Endian.Big, wordorder=Endian.Little)
values.add_32bit_float(-12.5)
values.add_64bit_int(-1234567890123)

device = ModbusSlaveContext(
    co=ModbusSequentialDataBlock(0, [False] * 2000),
    di=ModbusSequentialDataBlock(0, [i % 3 == 0 for i in range(2000)]),
    hr=ModbusSequentialDataBlock(0, [0] * 100 + values.to_registers()),
    ir=ModbusSequentialDataBlock(0, [1000 + i for i in range(200)]),
    zero_mode=True,
)
StartSerialServer(
    context=ModbusServerContext(slaves={17: device}, single=False),
    framer=ModbusRtuFramer,
    port=sys.argv[1],
    baudrate=115200,
    broadcast_enable=True,
)
