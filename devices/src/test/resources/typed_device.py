"""For pymodbus 3.0: unit 17, with one value of each type in each word order.

Order i of ABCD, CDAB, BADC and DCBA is at input register 100 * i. The addresses in between do not
exist. Holding registers 0 to 399 start as zeros.
"""

from pymodbus.constants import Endian
from pymodbus.datastore import (
    ModbusSequentialDataBlock,
    ModbusSlaveContext,
    ModbusSparseDataBlock,
)
from pymodbus.payload import BinaryPayloadBuilder

ORDERS = [
    (Endian.Big, Endian.Big),
    (Endian.Big, Endian.Little),
    (Endian.Little, Endian.Big),
    (Endian.Little, Endian.Little),
]

inputs = {}
for index, (byte_order, word_order) in enumerate(ORDERS):
    values = BinaryPayloadBuilder(byteorder=byte_order, wordorder=word_order)
    values.add_32bit_float(230.125)
    values.add_32bit_int(-123456789)
    values.add_32bit_uint(4023456789)
    values.add_64bit_float(-1234.56789)
    values.add_64bit_int(-1234567890123)
    values.add_64bit_uint(18364758544493064720)
    inputs.update(enumerate(values.to_registers(), start=100 * index))

plain = BinaryPayloadBuilder(byteorder=Endian.Big, wordorder=Endian.Little)
plain.add_16bit_int(-215)
plain.add_16bit_uint(65000)
plain.add_string("SDM630")
plain.add_32bit_float(float("nan"))
inputs.update(enumerate(plain.to_registers(), start=20))

device = ModbusSlaveContext(
    co=ModbusSequentialDataBlock(0, [False] * 20),
    di=ModbusSequentialDataBlock(0, [i == 9 for i in range(20)]),
    hr=ModbusSequentialDataBlock(0, [0] * 400),
    ir=ModbusSparseDataBlock(inputs),
    zero_mode=True,
)
UNITS = {17: device}
