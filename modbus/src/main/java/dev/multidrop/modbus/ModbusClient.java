package dev.multidrop.modbus;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.RefusedException;
import dev.multidrop.core.internal.Check;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.modbus.request.MaskWriteRegister;
import dev.multidrop.modbus.request.ModbusRequest;
import dev.multidrop.modbus.request.RawRequest;
import dev.multidrop.modbus.request.ReadCoils;
import dev.multidrop.modbus.request.ReadDiscreteInputs;
import dev.multidrop.modbus.request.ReadHoldingRegisters;
import dev.multidrop.modbus.request.ReadInputRegisters;
import dev.multidrop.modbus.request.ReadWriteMultipleRegisters;
import dev.multidrop.modbus.request.WriteMultipleCoils;
import dev.multidrop.modbus.request.WriteMultipleRegisters;
import dev.multidrop.modbus.request.WriteSingleCoil;
import dev.multidrop.modbus.request.WriteSingleRegister;
import dev.multidrop.modbus.rtu.RtuCodec;

/**
 * Talks Modbus RTU to one device. Immutable, and safe from any thread.
 *
 * <p>Addresses are those on the wire, from 0: a manual's "40001" is holding register 0, and its
 * "30001" is input register 0. An argument out of range throws {@link IllegalArgumentException}
 * before anything is sent. An exception reply throws {@link RefusedException} with its code. Reads
 * are retried as the bus's rules say; writes are not, unless the bus allows it.
 */
public final class ModbusClient {
  private final Bus bus;
  private final int unit;
  private final boolean once;

  private ModbusClient(Bus bus, int unit, boolean once) {
    this.bus = bus;
    this.unit = unit;
    this.once = once;
  }

  /**
   * {@return a client for one device} Nothing is sent.
   *
   * @param bus the line
   * @param unit the device's address, 1 to 247; for unit 0 use {@link ModbusBroadcast}
   */
  public static ModbusClient of(Bus bus, int unit) {
    return new ModbusClient(
        requireNonNull(bus, "bus"), Check.range("Modbus unit", unit, 1, 247), false);
  }

  /**
   * {@return a client whose requests are never sent twice, whatever the bus allows} Use it for
   * reads that clear something and for writes that trigger something.
   */
  public ModbusClient withoutRetries() {
    return new ModbusClient(bus, unit, true);
  }

  /** {@return the line} */
  public Bus bus() {
    return bus;
  }

  /** {@return the device's address} */
  public int unit() {
    return unit;
  }

  /** {@return the device's name in statistics and errors} */
  public DeviceId id() {
    return RtuCodec.deviceId(unit);
  }

  /**
   * Reads coils (function 01).
   *
   * @param address of the first, 0 to 65535
   * @param count 1 to 2000
   * @return the coils, indexed from 0
   * @throws BusException if the exchange fails
   */
  public Bits readCoils(int address, int count) throws BusException {
    return execute(new ReadCoils(address, count));
  }

  /**
   * Reads discrete inputs (function 02).
   *
   * @param address of the first, 0 to 65535
   * @param count 1 to 2000
   * @return the inputs, indexed from 0
   * @throws BusException if the exchange fails
   */
  public Bits readDiscreteInputs(int address, int count) throws BusException {
    return execute(new ReadDiscreteInputs(address, count));
  }

  /**
   * Reads holding registers (function 03).
   *
   * @param address of the first, 0 to 65535
   * @param count 1 to 125
   * @return the registers, indexed from 0
   * @throws BusException if the exchange fails
   */
  public Registers readHoldingRegisters(int address, int count) throws BusException {
    return execute(new ReadHoldingRegisters(address, count));
  }

  /**
   * Reads input registers (function 04).
   *
   * @param address of the first, 0 to 65535
   * @param count 1 to 125
   * @return the registers, indexed from 0
   * @throws BusException if the exchange fails
   */
  public Registers readInputRegisters(int address, int count) throws BusException {
    return execute(new ReadInputRegisters(address, count));
  }

  /**
   * Switches one coil (function 05).
   *
   * @param address 0 to 65535
   * @param on the new state
   * @throws BusException if the exchange fails
   */
  public void writeCoil(int address, boolean on) throws BusException {
    execute(new WriteSingleCoil(address, on));
  }

  /**
   * Writes one holding register (function 06).
   *
   * @param address 0 to 65535
   * @param value -32768 to 65535; a negative one is sent as two's complement
   * @throws BusException if the exchange fails
   */
  public void writeRegister(int address, int value) throws BusException {
    execute(new WriteSingleRegister(address, value));
  }

  /**
   * Switches several coils (function 15).
   *
   * @param address of the first, 0 to 65535
   * @param values 1 to 1968 states
   * @throws BusException if the exchange fails
   */
  public void writeCoils(int address, Bits values) throws BusException {
    execute(new WriteMultipleCoils(address, values));
  }

  /**
   * Writes several holding registers (function 16).
   *
   * @param address of the first, 0 to 65535
   * @param values 1 to 123 registers, such as {@code Registers.ofFloat32(1.5f, WordOrder.CDAB)}
   * @throws BusException if the exchange fails
   */
  public void writeRegisters(int address, Registers values) throws BusException {
    execute(new WriteMultipleRegisters(address, values));
  }

  /**
   * Changes bits of one holding register (function 22), to {@code (old & andMask) | (orMask &
   * ~andMask)}.
   *
   * @param address 0 to 65535
   * @param andMask the bits to keep, 0 to 65535
   * @param orMask the values of the other bits, 0 to 65535
   * @throws BusException if the exchange fails
   */
  public void maskWriteRegister(int address, int andMask, int orMask) throws BusException {
    execute(new MaskWriteRegister(address, andMask, orMask));
  }

  /**
   * Writes and then reads holding registers in one exchange (function 23). It counts as a write.
   *
   * @param readAddress of the first to read, 0 to 65535
   * @param readCount 1 to 125
   * @param writeAddress of the first to write, 0 to 65535
   * @param values 1 to 121 registers
   * @return the registers read, indexed from 0
   * @throws BusException if the exchange fails
   */
  public Registers readWriteRegisters(
      int readAddress, int readCount, int writeAddress, Registers values) throws BusException {
    return execute(new ReadWriteMultipleRegisters(readAddress, readCount, writeAddress, values));
  }

  /**
   * Runs any other function. It is never retried, since its effect is unknown.
   *
   * @param function 1 to 127
   * @param data what follows the function code, up to 252 bytes
   * @param replyLength the bytes between the reply's function code and its CRC, 0 to 252
   * @return those bytes
   * @throws BusException if the exchange fails
   */
  public Bytes raw(int function, Bytes data, int replyLength) throws BusException {
    return execute(new RawRequest(function, data, replyLength));
  }

  /**
   * Sends a vendor request that the device does not answer, once.
   *
   * @param function 1 to 127
   * @param data what follows the function code, up to 252 bytes
   * @throws BusException if the frame cannot be sent
   */
  public void rawWithoutReply(int function, Bytes data) throws BusException {
    RawRequest raw = new RawRequest(function, data, 0);
    bus.send(RtuCodec.unanswered(unit, raw.pdu(), raw.toString()));
  }

  /**
   * Runs a request that was built as a value.
   *
   * @param request the request
   * @param <R> what its reply decodes to
   * @return the decoded reply
   * @throws BusException if the exchange fails
   */
  public <R> R execute(ModbusRequest<R> request) throws BusException {
    return bus.execute(RtuCodec.exchange(unit, request, once ? Repeat.NEVER : request.repeat()));
  }

  @Override
  public String toString() {
    return id().toString();
  }
}
