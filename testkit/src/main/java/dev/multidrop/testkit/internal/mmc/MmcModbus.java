package dev.multidrop.testkit.internal.mmc;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.internal.Check;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.request.ModbusRequest;
import dev.multidrop.modbus.request.ReadHoldingRegisters;
import dev.multidrop.modbus.request.ReadInputRegisters;
import dev.multidrop.modbus.request.WriteMultipleRegisters;
import dev.multidrop.modbus.request.WriteSingleCoil;
import dev.multidrop.modbus.request.WriteSingleRegister;
import dev.multidrop.testkit.internal.ExceptionReply;
import java.util.Set;
import java.util.stream.IntStream;

/** The MMC's register map, and its answers to Modbus requests. */
public final class MmcModbus {

  private static final int HOLDING = 3;
  private static final int INPUT = 4;
  private static final Set<Integer> FUNCTIONS = Set.of(HOLDING, INPUT, 5, 6, 16);

  private static final int FIRST_INPUT = 0x1000;
  private static final int LAST_INPUT = 0x1FFF;
  private static final int LIVE_STRIDE = 0x10;
  private static final int LIVE_VALUES = 5;
  private static final int STATUS = 4;
  private static final int LIVE_LENGTH = (MmcSettings.CHANNELS - 1) * LIVE_STRIDE + LIVE_VALUES;
  private static final int AI = 0x1335;
  private static final int CT = 0x133F;
  private static final int DIFG1 = 0x1349;

  private static final int UNDOCUMENTED = Integer.MAX_VALUE;
  private static final int OFF_THE_MAP = Integer.MIN_VALUE;

  public boolean refusesUndocumented;
  public boolean blanksStatusDigits;
  public int fittedChannels = MmcSettings.CHANNELS;
  private final MmcProcess process;
  private int liveFunction = INPUT;
  private int liveAddress = 0x1130;

  public MmcModbus(MmcProcess process) {
    this.process = process;
  }

  public void moveLiveBlock(int function, int address) {
    Check.range("function", function, HOLDING, INPUT);
    int lowest = function == HOLDING ? MmcSettings.END : 0;
    liveAddress = Check.range("live block address", address, lowest, 0x10000 - LIVE_LENGTH);
    liveFunction = function;
  }

  /** Carries out a request, and returns the PDU of the reply. */
  public Bytes answer(Bytes pdu) {
    if (!FUNCTIONS.contains(pdu.get(0))) {
      return ExceptionReply.ILLEGAL_FUNCTION.to(pdu);
    }
    ModbusRequest<?> request;
    try {
      request = ModbusRequest.decode(pdu).orElseThrow();
    } catch (IllegalArgumentException e) {
      return ExceptionReply.ILLEGAL_VALUE.to(pdu);
    }
    if (request instanceof ReadHoldingRegisters read) {
      return read(read, HOLDING, read.address(), read.count());
    } else if (request instanceof ReadInputRegisters read) {
      return read(read, INPUT, read.address(), read.count());
    } else if (request instanceof WriteSingleRegister write) {
      return write(write, write.address(), Registers.of(write.value()));
    } else if (request instanceof WriteMultipleRegisters write) {
      return write(write, write.address(), write.values());
    }
    return save((WriteSingleCoil) request);
  }

  private Bytes save(WriteSingleCoil request) {
    if (request.address() != 0) {
      return ExceptionReply.ILLEGAL_ADDRESS.to(request.pdu());
    } else if (request.on()) {
      process.save();
    }
    return request.encodeReply(Ack.DONE);
  }

  private Bytes write(ModbusRequest<Ack> request, int address, Registers values) {
    if (!IntStream.range(address, address + values.size()).allMatch(MmcSettings::has)
        || isUnfitted(address)) {
      return ExceptionReply.ILLEGAL_ADDRESS.to(request.pdu());
    } else if (!process.accepts(address, values)) {
      return ExceptionReply.ILLEGAL_VALUE.to(request.pdu());
    }
    process.write(address, values);
    return request.encodeReply(Ack.DONE);
  }

  private Bytes read(ModbusRequest<Registers> request, int function, int address, int count) {
    int[] words = new int[count];
    for (int i = 0; i < count; i++) {
      int value = valueAt(function, address + i);
      if (value == OFF_THE_MAP || (value == UNDOCUMENTED && refusesUndocumented)) {
        return ExceptionReply.ILLEGAL_ADDRESS.to(request.pdu());
      }
      words[i] = value == UNDOCUMENTED ? 0 : value & 0xFFFF;
    }
    return request.encodeReply(Registers.of(words));
  }

  private int valueAt(int function, int address) {
    if (function == HOLDING && isUnfitted(address)) {
      return OFF_THE_MAP;
    } else if (function == HOLDING && address < MmcSettings.END) {
      return MmcSettings.has(address) ? process.ram.get(address) : UNDOCUMENTED;
    } else if (function == HOLDING && liveFunction != HOLDING) {
      return OFF_THE_MAP;
    }
    int offset = address - liveAddress;
    boolean inLiveBlock = function == liveFunction && offset >= 0 && offset < LIVE_LENGTH;
    if (inLiveBlock && offset % LIVE_STRIDE < LIVE_VALUES) {
      return liveValue(offset / LIVE_STRIDE, offset % LIVE_STRIDE);
    }
    boolean onTheMap = inLiveBlock || (address >= FIRST_INPUT && address <= LAST_INPUT);
    return onTheMap ? mainBoardValueAt(address) : OFF_THE_MAP;
  }

  private boolean isUnfitted(int address) {
    return address >= fittedChannels * MmcSettings.CHANNEL_STRIDE
        && address < MmcSettings.FIRST_ALARM;
  }

  private int liveValue(int channelIndex, int offset) {
    if (channelIndex >= fittedChannels) {
      return OFF_THE_MAP;
    }
    int value = process.loops.get(channelIndex).live(offset);
    if (offset != STATUS || !blanksStatusDigits) {
      return value;
    } else if (value >> 12 != 0) {
      return value & 0xF000;
    }
    return value >> 8 == MmcRunMode.HOLD.code ? value & 0xFF00 : value;
  }

  private int mainBoardValueAt(int address) {
    if (address >= AI && address < CT) {
      return process.analogInputs[address - AI];
    } else if (address >= CT && address < DIFG1) {
      return process.currentInputs[address - CT];
    }
    return switch (address) {
      case 0x110E, 0x1331 -> process.alarmFlags(0);
      case 0x110F, 0x1333 -> process.alarmFlags(16);
      case DIFG1 -> process.digitalInputs;
      default -> UNDOCUMENTED;
    };
  }
}
