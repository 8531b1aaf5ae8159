package dev.multidrop.testkit.devices;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.internal.Check;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.dcon.DconConfiguration;
import dev.multidrop.testkit.SimulatedDevice;
import dev.multidrop.testkit.internal.ModbusUnit;
import dev.multidrop.testkit.internal.ex9000.DconRequest;
import dev.multidrop.testkit.internal.ex9000.Ex9000Commands;
import dev.multidrop.testkit.internal.ex9000.WatchdogTimer;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What all simulated EX-9000 modules have in common: identity, configuration, INIT mode, the
 * protocol switch, the reset flag and the host watchdog. Safe from any thread.
 *
 * <p>A new module is a -M model that has just been powered on. It is silent on a wrong address,
 * checksum, baud rate, parity, protocol or syntax, and refuses a bad parameter. Over the line, baud
 * rate, checksum and protocol change only in INIT mode, and take effect at the next power-on. The
 * setters here take effect at once.
 */
public abstract sealed class SimulatedEx9000 extends SimulatedDevice
    permits SimulatedInputModule, SimulatedEx9067D {
  /**
   * A way in which firmware may differ from the simulator's default, where the manuals disagree or
   * say nothing. A model ignores the dialects that do not concern it.
   */
  public enum Dialect {
    /** In INIT mode, the reply to {@code $002} carries 00 in place of the stored address. */
    INIT_REPLY_FROM_00,
    /** {@code $AAP} is answered with one digit in place of two. */
    SHORT_PROTOCOL_REPLY,
    /** A relay module answers {@code ~AA4V} with {@code VV} in place of {@code VV00}. */
    SHORT_STORED_VALUE,
    /** The reply to {@code ~AA0} has bit 0x80 set while the watchdog is enabled. */
    WATCHDOG_ENABLED_IN_BIT_7,
    /**
     * An RTD or relay module confirms an address change from its old address, as an EX-9017 does.
     */
    ADDRESS_CHANGE_FROM_OLD,
    /** An EX-9017 confirms an address change from its new address, as the other models do. */
    ADDRESS_CHANGE_FROM_NEW,
    /** In INIT mode, every reply that has an address carries the stored one in place of 00. */
    INIT_REPLIES_FROM_STORED_ADDRESS,
    /** After it has confirmed {@code %AANNTTCCFF}, the module hears nothing for 7 s. */
    SILENT_AFTER_CONFIGURATION,
    /** There is no reset flag, and {@code $AA5} is answered {@code ?AA}. */
    RESET_FLAG_REFUSED,
    /** There is no reset flag, and {@code $AA5} is not answered. */
    RESET_FLAG_UNANSWERED,
    /** A span calibration locks calibration again, so that each round needs its {@code ~AAE1}. */
    CALIBRATION_LOCKS_AFTER_SPAN,
    /**
     * An input beyond the range reads as it is, where the format has room for it. An EX-9017 then
     * measures up to 125 % of full scale, and an RTD module in ohms format sends no markers.
     */
    MEASURES_BEYOND_RANGE,
    /** An RTD module's decimal markers are {@code +9999} and {@code -0000}. */
    SHORT_RANGE_MARKERS,
    /** An RTD module with a type per channel reports channel 0's type as TT of {@code $AA2}. */
    SENSOR_TYPE_IN_CONFIGURATION,
    /** A relay module on Modbus refuses a read of coil 0x0104, the watchdog's enable flag. */
    WATCHDOG_COIL_UNREADABLE,
    /** A relay module on Modbus can be read for eight coils, of which the last is always off. */
    EIGHT_COILS,
    /** A relay module on Modbus answers no request with function 04. */
    FUNCTION_04_UNANSWERED,
    /** A tripped relay module on Modbus refuses a write of its outputs with exception 04. */
    TRIPPED_WRITE_REFUSED
  }

  /** All that a module stores or remembers at one moment, to compare and to print. */
  public static final class State {
    private final String text;

    private State(String text) {
      this.text = text;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof State that && text.equals(that.text);
    }

    @Override
    public int hashCode() {
      return text.hashCode();
    }

    /** {@return every item with its name, in no promised format} */
    @Override
    public String toString() {
      return text;
    }
  }

  private static final long SILENCE_AFTER_CONFIGURATION = Duration.ofSeconds(7).toNanos();

  final Ex9000Settings settings;
  private final String model;
  private final Ex9000Commands common;
  private final WatchdogTimer watchdog = new WatchdogTimer(this::nanoTime);
  private boolean hasOwnBaudRate;
  private Set<Dialect> dialects = Set.of();
  private long silentUntil;

  SimulatedEx9000(ModulePort port, String model, String name, String firmware) {
    this.model = model;
    settings = new Ex9000Settings(port);
    common = new Ex9000Commands(new CommandTarget(), name, firmware);
  }

  /**
   * Gives the module a baud rate of its own, in place of its line's.
   *
   * @param baudRate 1200, 2400, 4800, 9600, 19200, 38400, 57600 or 115200
   */
  public final synchronized void setBaudRate(int baudRate) {
    settings.presetBaudRate(baudRate);
    hasOwnBaudRate = true;
  }

  /**
   * Chooses between the -M model and the plain one, which ignores {@code $AAP} and {@code $AAPN}.
   *
   * @param supported true unless set
   * @throws IllegalStateException if false while the module is set to Modbus
   */
  public final synchronized void setModbusSupported(boolean supported) {
    if (!supported && (settings.storesModbus() || settings.port().modbus())) {
      throw new IllegalStateException(this + " is set to Modbus; create it with dcon(...)");
    }
    common.hasModbus = supported;
  }

  /**
   * Sets what {@code $AAM} reads.
   *
   * @param name 1 to 32 characters of printable ASCII
   */
  public final synchronized void setName(String name) {
    common.name = checkText("a name", name);
  }

  /**
   * Sets what {@code $AAF} reads.
   *
   * @param version 1 to 32 characters of printable ASCII
   */
  public final synchronized void setFirmware(String version) {
    common.firmware = checkText("a firmware version", version);
  }

  /**
   * Chooses how the firmware differs from the default. It replaces any earlier choice.
   *
   * @param dialects none unless set
   */
  public final synchronized void setDialects(Dialect... dialects) {
    this.dialects = Set.copyOf(List.of(dialects));
  }

  /**
   * Moves the INIT switch, which the module looks at only at power-on. In INIT mode it speaks DCON
   * at address 00 and 9600 8N1 without checksum, until the next power-on.
   *
   * @param on whether it is in the INIT position
   */
  public final synchronized void setInitSwitch(boolean on) {
    settings.setInitSwitch(on);
  }

  /**
   * Switches the power off and on, in no time. Stored settings take effect, the reset flag is set,
   * calibration is locked and a synchronized sample is lost. The watchdog keeps its settings, its
   * trip and its count, and starts a new interval.
   */
  public final synchronized void powerCycle() {
    watchdog().feed();
    settings.powerOn();
    common.wasReset = true;
    silentUntil = 0;
    poweredOn();
  }

  /** {@return the configuration in EEPROM, which may still wait for the next power-on} */
  public final synchronized DconConfiguration configuration() {
    return settings.configuration(typeCode());
  }

  /** {@return whether the host watchdog is enabled} A trip disables it. */
  public final synchronized boolean isWatchdogArmed() {
    return watchdog().isEnabled();
  }

  /** {@return whether the host watchdog has tripped and has not been cleared since} */
  public final synchronized boolean isWatchdogTripped() {
    return watchdog().isTripped();
  }

  /** {@return how often the host watchdog has tripped} A Modbus master can reset the count. */
  public final synchronized int watchdogTrips() {
    return watchdog().trips();
  }

  /** {@return the host watchdog's time; 25.5 s until a master sets it} */
  public final synchronized Duration watchdogTimeout() {
    return watchdog().timeout();
  }

  /**
   * {@return all stored and volatile state, with the flags that a read clears} It leaves out the
   * inputs and the watchdog's running timer. Taking it changes nothing.
   */
  public final synchronized State state() {
    String shared = model + ": " + common + ", " + settings + ", watchdog=" + watchdog();
    return new State(shared + ", " + describe());
  }

  /** {@return the model, and how it listens now} */
  @Override
  public final synchronized String toString() {
    return "simulated " + model + " (" + settings.port() + ")";
  }

  @Override
  protected final synchronized void addedTo(LineSettings line) {
    if (!hasOwnBaudRate) {
      settings.presetBaudRate(line.baudRate());
    }
  }

  @Override
  protected final LineSettings listensAt() {
    return settings.port().line();
  }

  @Override
  protected final boolean isAddressedBy(Bytes frame) {
    return settings.port().isAddressedBy(frame);
  }

  @Override
  protected final Bytes respond(Bytes frame) {
    catchUp();
    if (nanoTime() < silentUntil) {
      return Bytes.EMPTY;
    }
    ModulePort port = settings.port();
    if (port.modbus()) {
      // Host OK is sent as a read, and a read cannot be broadcast.
      boolean broadcastRead = frame.get(0) == 0 && frame.get(1) <= 4;
      return broadcastRead ? Bytes.EMPTY : ModbusUnit.respond(frame, this::answerModbus);
    }
    String reply = port.decode(frame).map(this::respondToDcon).orElse(null);
    return reply == null ? Bytes.EMPTY : DconCodec.encode(reply, port.checksum());
  }

  private @Nullable String respondToDcon(DconRequest request) {
    if (request.address().equals("**")) {
      if (request.is("~")) {
        watchdog.feed();
      } else if (request.is("#")) {
        sample();
      }
      return null;
    }
    boolean fromStored = speaks(Dialect.INIT_REPLIES_FROM_STORED_ADDRESS);
    return answerAddressed(fromStored ? request.answeredFrom(configuration().address()) : request);
  }

  private @Nullable String answerAddressed(DconRequest request) {
    String reply = answerDcon(request);
    if (reply == null) {
      reply = common.answer(request);
    }
    int enabledBit = speaks(Dialect.WATCHDOG_ENABLED_IN_BIT_7) ? 0x80 : watchdogEnabledBit();
    return reply == null ? watchdog.answer(request, enabledBit) : reply;
  }

  private static String checkText(String what, String text) {
    Check.range(what + "'s length", text.length(), 1, 32);
    text.chars().forEach(c -> Check.range("a character's code in " + what, c, ' ', '~'));
    return text;
  }

  /** Applies a trip that has come due. Whatever a trip touches must call this first. */
  final void catchUp() {
    if (watchdog.tripIfDue()) {
      tripped();
    }
  }

  final WatchdogTimer watchdog() {
    catchUp();
    return watchdog;
  }

  final boolean speaks(Dialect dialect) {
    return dialects.contains(dialect);
  }

  /** Returns TT of the configuration. */
  abstract int typeCode();

  /** Tells whether the model takes TT and FF of {@code %AANNTTCCFF}. */
  abstract boolean accepts(int typeCode, int formatCode);

  /** Stores an accepted TT, on a model that has more than one. */
  void storeType(int typeCode) {}

  /** Returns the reply to one of the model's own commands; null for any other. */
  abstract @Nullable String answerDcon(DconRequest request);

  /** Returns the reply's PDU; empty for silence. */
  abstract Bytes answerModbus(Bytes pdu);

  abstract void poweredOn();

  /** Returns the model's own part of {@link #state()}. */
  abstract String describe();

  /** Acts on {@code #**}. */
  void sample() {}

  void tripped() {}

  /** Tells whether {@code %AANNTTCCFF} is confirmed from the address that it was sent to. */
  boolean confirmsFromOldAddress() {
    return speaks(Dialect.ADDRESS_CHANGE_FROM_OLD);
  }

  int longestName() {
    return 6;
  }

  /** Returns the bit of {@code ~AA0} that the model's manual gives for "enabled", if any. */
  int watchdogEnabledBit() {
    return 0;
  }

  private final class CommandTarget implements Ex9000Commands.Target {
    @Override
    public boolean speaks(Dialect dialect) {
      return SimulatedEx9000.this.speaks(dialect);
    }

    @Override
    public DconConfiguration configuration() {
      return SimulatedEx9000.this.configuration();
    }

    @Override
    public boolean configure(DconConfiguration wanted) {
      int format = wanted.formatCode();
      if (!settings.allows(wanted.baudCode(), format) || !accepts(wanted.typeCode(), format)) {
        return false;
      }
      settings.store(wanted.address(), wanted.baudCode(), format);
      storeType(wanted.typeCode());
      if (speaks(Dialect.SILENT_AFTER_CONFIGURATION)) {
        silentUntil = nanoTime() + SILENCE_AFTER_CONFIGURATION;
      }
      return true;
    }

    @Override
    public boolean confirmsFromOldAddress() {
      return SimulatedEx9000.this.confirmsFromOldAddress();
    }

    @Override
    public boolean storesModbus() {
      return settings.storesModbus();
    }

    @Override
    public boolean storeProtocol(boolean modbus) {
      if (settings.isInitMode()) {
        settings.storeProtocol(modbus);
      }
      return settings.isInitMode();
    }

    @Override
    public int longestName() {
      return SimulatedEx9000.this.longestName();
    }
  }
}
