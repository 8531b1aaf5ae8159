"""For pymodbus 3.0: the registers of an EX-9017 at unit 1, an EX-9033P at 2 and an EX-9067D at 3."""
from pymodbus.datastore import ModbusSequentialDataBlock, ModbusSlaveContext


def inputs(*counts):
    return ModbusSlaveContext(ir=ModbusSequentialDataBlock(0, list(counts)), zero_mode=True)


UNITS = {
    1: inputs(0x4000, 0, 0, 0, 0, 0, 0, 0xC000),
    2: inputs(0x4000, 0, 0x7FFF),
    3: ModbusSlaveContext(co=ModbusSequentialDataBlock(0, [False] * 0x200), zero_mode=True),
}
