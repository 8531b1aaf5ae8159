package dev.multidrop.testkit;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.internal.Check;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.modbus.Bits;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.request.MaskWriteRegister;
import dev.multidrop.modbus.request.ModbusRequest;
import dev.multidrop.modbus.request.ReadCoils;
import dev.multidrop.modbus.request.ReadDiscreteInputs;
import dev.multidrop.modbus.request.ReadHoldingRegisters;
import dev.multidrop.modbus.request.ReadInputRegisters;
import dev.multidrop.modbus.request.ReadWriteMultipleRegisters;
import dev.multidrop.modbus.request.WriteMultipleCoils;
import dev.multidrop.modbus.request.WriteMultipleRegisters;
import dev.multidrop.modbus.request.WriteSingleCoil;
import dev.multidrop.modbus.request.WriteSingleRegister;
import dev.multidrop.testkit.internal.ExceptionReply;
import dev.multidrop.testkit.internal.ModbusTable;
import dev.multidrop.testkit.internal.ModbusUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A plain Modbus RTU device with the four tables, for hardware that has no simulator of its own. It
 * has only the addresses that a test has set; any other gets exception 02. It serves functions 01
 * to 06, 15, 16, 22 and 23, and broadcasts.
 *
 * <p>Suppliers and reactions run on the thread that sends the request, while the line is locked.
 * They may use this and other simulated devices, and must not use the bus. A reaction can refuse a
 * write by throwing {@link IllegalArgumentException}: the write is undone, and gets exception 03.
 */
public final class RegisterMapDevice extends SimulatedDevice {

  private final int unit;
  private final ModbusTable coils = new ModbusTable("coil");
  private final ModbusTable discreteInputs = new ModbusTable("discrete input");
  private final ModbusTable holdingRegisters = new ModbusTable("holding register");
  private final ModbusTable inputRegisters = new ModbusTable("input register");
  private int maxCount = 125;
  private long writes;

  /**
   * Creates a device with empty tables.
   *
   * @param unit 1 to 255
   */
  public RegisterMapDevice(int unit) {
    this.unit = Check.range("Modbus unit", unit, 1, 255);
  }

  /**
   * Creates or changes coils.
   *
   * @param address of the first
   * @param values their states
   * @return this device
   */
  public synchronized RegisterMapDevice setCoils(int address, Bits values) {
    coils.define(address, toInts(values));
    return this;
  }

  /**
   * Creates or changes discrete inputs.
   *
   * @param address of the first
   * @param values their states
   * @return this device
   */
  public synchronized RegisterMapDevice setDiscreteInputs(int address, Bits values) {
    discreteInputs.define(address, toInts(values));
    return this;
  }

  /**
   * Creates or changes holding registers.
   *
   * @param address of the first
   * @param values such as {@code Registers.of(1, 2, 3)}
   * @return this device
   */
  public synchronized RegisterMapDevice setHoldingRegisters(int address, Registers values) {
    holdingRegisters.define(address, toInts(values));
    return this;
  }

  /**
   * Creates or changes input registers.
   *
   * @param address of the first
   * @param values such as {@code Registers.of(1, 2, 3)}
   * @return this device
   */
  public synchronized RegisterMapDevice setInputRegisters(int address, Registers values) {
    inputRegisters.define(address, toInts(values));
    return this;
  }

  /**
   * Creates or changes a range of coils that all have one state.
   *
   * @param address of the first
   * @param count how many
   * @param on their state
   * @return this device
   */
  public synchronized RegisterMapDevice fillCoils(int address, int count, boolean on) {
    coils.fill(address, count, on ? 1 : 0);
    return this;
  }

  /**
   * Creates or changes a range of discrete inputs that all have one state.
   *
   * @param address of the first
   * @param count how many
   * @param on their state
   * @return this device
   */
  public synchronized RegisterMapDevice fillDiscreteInputs(int address, int count, boolean on) {
    discreteInputs.fill(address, count, on ? 1 : 0);
    return this;
  }

  /**
   * Creates or changes a range of holding registers that all have one value.
   *
   * @param address of the first
   * @param count how many
   * @param value -32768 to 65535
   * @return this device
   */
  public synchronized RegisterMapDevice fillHoldingRegisters(int address, int count, int value) {
    holdingRegisters.fill(address, count, Registers.of(value).unsigned(0));
    return this;
  }

  /**
   * Creates or changes a range of input registers that all have one value.
   *
   * @param address of the first
   * @param count how many
   * @param value -32768 to 65535
   * @return this device
   */
  public synchronized RegisterMapDevice fillInputRegisters(int address, int count, int value) {
    inputRegisters.fill(address, count, Registers.of(value).unsigned(0));
    return this;
  }

  /**
   * Creates a coil whose state is asked for at each read, until it is set or filled.
   *
   * @param address 0 to 65535
   * @param source gives the state
   * @return this device
   */
  public synchronized RegisterMapDevice supplyCoil(int address, BooleanSupplier source) {
    requireNonNull(source, "source");
    coils.supply(address, 1, () -> new int[] {source.getAsBoolean() ? 1 : 0});
    return this;
  }

  /**
   * Creates a discrete input whose state is asked for at each read, until it is set or filled.
   *
   * @param address 0 to 65535
   * @param source gives the state
   * @return this device
   */
  public synchronized RegisterMapDevice supplyDiscreteInput(int address, BooleanSupplier source) {
    requireNonNull(source, "source");
    discreteInputs.supply(address, 1, () -> new int[] {source.getAsBoolean() ? 1 : 0});
    return this;
  }

  /**
   * Creates holding registers whose contents are asked for once in each read, until any of them is
   * set or filled.
   *
   * @param address of the first
   * @param count how many
   * @param source gives exactly that many registers
   * @return this device
   */
  public synchronized RegisterMapDevice supplyHoldingRegisters(
      int address, int count, Supplier<Registers> source) {
    requireNonNull(source, "source");
    holdingRegisters.supply(address, count, () -> toInts(source.get()));
    return this;
  }

  /**
   * Creates input registers whose contents are asked for once in each read, until any of them is
   * set or filled.
   *
   * @param address of the first
   * @param count how many
   * @param source gives exactly that many registers
   * @return this device
   */
  public synchronized RegisterMapDevice supplyInputRegisters(
      int address, int count, Supplier<Registers> source) {
    requireNonNull(source, "source");
    inputRegisters.supply(address, count, () -> toInts(source.get()));
    return this;
  }

  /**
   * Runs code after each write of a coil by a master, before the reply is sent.
   *
   * @param address of a coil that has been set
   * @param reaction gets the new state
   * @return this device
   */
  public synchronized RegisterMapDevice onCoilWrite(int address, Consumer<Boolean> reaction) {
    requireNonNull(reaction, "reaction");
    coils.onWrite(address, 1, state -> reaction.accept(state[0] != 0));
    return this;
  }

  /**
   * Runs code after each write by a master that touches any of some holding registers, before the
   * reply is sent.
   *
   * @param address of the first
   * @param count how many; all must have been set
   * @param reaction gets the new contents of all of them
   * @return this device
   */
  public synchronized RegisterMapDevice onRegisterWrite(
      int address, int count, Consumer<Registers> reaction) {
    requireNonNull(reaction, "reaction");
    holdingRegisters.onWrite(address, count, contents -> reaction.accept(Registers.of(contents)));
    return this;
  }

  /**
   * Limits the registers in one read. A longer read gets exception 03.
   *
   * @param maxCount 1 to 125; 125 unless set
   * @return this device
   */
  public synchronized RegisterMapDevice setMaxCount(int maxCount) {
    this.maxCount = Check.range("registers per read", maxCount, 1, 125);
    return this;
  }

  /**
   * {@return coils as they are now}
   *
   * @param address of the first
   * @param count how many; all must have been set
   */
  public synchronized Bits coils(int address, int count) {
    return toBits(coils.read(address, count));
  }

  /**
   * {@return holding registers as they are now}
   *
   * @param address of the first
   * @param count how many; all must have been set
   */
  public synchronized Registers holdingRegisters(int address, int count) {
    return Registers.of(holdingRegisters.read(address, count));
  }

  /** {@return how many write requests the device has carried out} */
  public synchronized long writeCount() {
    return writes;
  }

  @Override
  protected boolean isAddressedBy(Bytes frame) {
    return ModbusUnit.isAddressedBy(unit, frame);
  }

  @Override
  protected Bytes respond(Bytes frame) {
    return ModbusUnit.respond(frame, this::answer);
  }

  private Bytes answer(Bytes pdu) {
    try {
      return ModbusRequest.decode(pdu)
          .map(this::serve)
          .orElseGet(() -> ExceptionReply.ILLEGAL_FUNCTION.to(pdu));
    } catch (ModbusTable.NoSuchAddress e) {
      return ExceptionReply.ILLEGAL_ADDRESS.to(pdu);
    } catch (IllegalArgumentException e) {
      return ExceptionReply.ILLEGAL_VALUE.to(pdu);
    }
  }

  private Bytes serve(ModbusRequest<?> request) {
    if (request instanceof ReadCoils read) {
      return read.encodeReply(coils(read.address(), read.count()));
    } else if (request instanceof ReadDiscreteInputs read) {
      return read.encodeReply(toBits(discreteInputs.read(read.address(), read.count())));
    } else if (request instanceof ReadHoldingRegisters read) {
      return read.encodeReply(holdingRegisters(read.address(), limited(read.count())));
    } else if (request instanceof ReadInputRegisters read) {
      return read.encodeReply(
          Registers.of(inputRegisters.read(read.address(), limited(read.count()))));
    } else if (request instanceof WriteSingleCoil write) {
      return store(write, coils, write.address(), write.on() ? 1 : 0);
    } else if (request instanceof WriteSingleRegister write) {
      return store(write, holdingRegisters, write.address(), write.value());
    } else if (request instanceof WriteMultipleCoils write) {
      return store(write, coils, write.address(), toInts(write.values()));
    } else if (request instanceof WriteMultipleRegisters write) {
      return store(write, holdingRegisters, write.address(), toInts(write.values()));
    } else if (request instanceof MaskWriteRegister mask) {
      int kept = holdingRegisters.read(mask.address(), 1)[0] & mask.andMask();
      return store(
          mask, holdingRegisters, mask.address(), kept | (mask.orMask() & ~mask.andMask()));
    }
    ReadWriteMultipleRegisters both = (ReadWriteMultipleRegisters) request;
    holdingRegisters.require(both.readAddress(), limited(both.readCount()));
    holdingRegisters.write(both.writeAddress(), toInts(both.values()));
    writes++;
    return both.encodeReply(holdingRegisters(both.readAddress(), both.readCount()));
  }

  private int limited(int count) {
    return Check.range("registers per read", count, 1, maxCount);
  }

  private Bytes store(ModbusRequest<Ack> request, ModbusTable table, int address, int... values) {
    table.write(address, values);
    writes++;
    return request.encodeReply(Ack.DONE);
  }

  private static int[] toInts(Registers registers) {
    return IntStream.range(0, registers.size()).map(registers::unsigned).toArray();
  }

  private static int[] toInts(Bits bits) {
    return IntStream.range(0, bits.size()).map(i -> bits.get(i) ? 1 : 0).toArray();
  }

  private static Bits toBits(int[] values) {
    boolean[] states = new boolean[values.length];
    for (int i = 0; i < values.length; i++) {
      states[i] = values[i] != 0;
    }
    return Bits.of(states);
  }

  @Override
  public String toString() {
    return "the register map at unit " + unit;
  }
}
