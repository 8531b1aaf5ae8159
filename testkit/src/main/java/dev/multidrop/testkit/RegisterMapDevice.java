package dev.multidrop.testkit;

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
import dev.multidrop.testkit.internal.ModbusUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A plain Modbus RTU device with the four tables, for hardware that has no simulator of its own. It
 * has only the addresses that a test has set; any other gets exception 02. It serves functions 01
 * to 06, 15, 16, 22 and 23, and broadcasts.
 */
public final class RegisterMapDevice extends SimulatedDevice {

  private final int unit;
  private final Table coils = new Table("coil");
  private final Table discreteInputs = new Table("discrete input");
  private final Table holdingRegisters = new Table("holding register");
  private final Table inputRegisters = new Table("input register");
  private long writes;

  /**
   * Creates a device with empty tables.
   *
   * @param unit 1 to 247
   */
  public RegisterMapDevice(int unit) {
    this.unit = Check.range("Modbus unit", unit, 1, 247);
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
    } catch (Table.NoSuchAddress e) {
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
      return read.encodeReply(holdingRegisters(read.address(), read.count()));
    } else if (request instanceof ReadInputRegisters read) {
      return read.encodeReply(Registers.of(inputRegisters.read(read.address(), read.count())));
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
    holdingRegisters.require(both.readAddress(), both.readCount());
    holdingRegisters.write(both.writeAddress(), toInts(both.values()));
    writes++;
    return both.encodeReply(holdingRegisters(both.readAddress(), both.readCount()));
  }

  private Bytes store(ModbusRequest<Ack> request, Table table, int address, int... values) {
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

  /** One of the four tables. */
  private static final class Table {
    static final class NoSuchAddress extends IllegalArgumentException {
      private static final long serialVersionUID = 1L;

      NoSuchAddress(String message) {
        super(message);
      }
    }

    private final Map<Integer, Integer> values = new HashMap<>();
    private final String noun;

    Table(String noun) {
      this.noun = noun;
    }

    void define(int address, int[] contents) {
      Check.range("address", address, 0, 0x10000 - contents.length);
      for (int i = 0; i < contents.length; i++) {
        values.put(address + i, contents[i]);
      }
    }

    void require(int address, int count) {
      for (int at = address; at < address + count; at++) {
        if (!values.containsKey(at)) {
          throw new NoSuchAddress(noun + " " + at + " has not been set");
        }
      }
    }

    int[] read(int address, int count) {
      require(address, count);
      int[] contents = new int[count];
      Arrays.setAll(contents, i -> values.getOrDefault(address + i, 0));
      return contents;
    }

    void write(int address, int[] contents) {
      require(address, contents.length);
      define(address, contents);
    }
  }
}
