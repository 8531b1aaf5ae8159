"""For pymodbus 3.0: unit 17, with all four tables and a long identification."""

from pymodbus.constants import Endian
from pymodbus.datastore import ModbusSequentialDataBlock, ModbusSlaveContext
from pymodbus.device import ModbusDeviceIdentification
from pymodbus.payload import BinaryPayloadBuilder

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
UNITS = {17: device}
IDENTITY = ModbusDeviceIdentification(
    info={0: "Vendor", 1: "P-17", 2: "1.2", 3: "u" * 150, 4: "n" * 150, 5: "m" * 150}
)
