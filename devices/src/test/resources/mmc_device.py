"""For pymodbus 3.0: unit 1, with only the documented parameters of a two-channel MMC.

All are zero, but for channel 1's set-point (212 °F, no decimals) and high limit, and channel 2's 02CT.
"""

from pymodbus.datastore import ModbusSlaveContext, ModbusSparseDataBlock

registers = {0x80 * channel + offset: 0 for channel in range(2) for offset in range(104)}
registers.update({0x1000 + 8 * alarm + offset: 0 for alarm in range(32) for offset in range(6)})
registers.update({0x00: 212, 0x28: 1, 0x2C: 500, 0xB8: 0x10000 - 4})

mmc = ModbusSlaveContext(hr=ModbusSparseDataBlock(registers), zero_mode=True)
UNITS = {1: mmc}
