package dev.multidrop.devices.internal.mmc;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.BusException;
import dev.multidrop.devices.mmc.AlarmContact;
import dev.multidrop.devices.mmc.AlarmFunction;
import dev.multidrop.devices.mmc.AlarmMode;
import dev.multidrop.devices.mmc.AlarmSettings;
import dev.multidrop.devices.mmc.MmcAlarm;
import dev.multidrop.modbus.Registers;
import java.util.List;

/** Reads and writes the six registers of one alarm. */
public final class Alarm implements MmcAlarm {
  private static final List<String> REGISTERS =
      List.of("ALPV", "ALSP", "ALHY", "ALFU", "ALMD", "ALDT");
  private static final List<AlarmFunction> FUNCTIONS = List.of(AlarmFunction.values());
  private static final List<AlarmContact> CONTACTS = List.of(AlarmContact.values());
  private static final List<AlarmMode> MODES = List.of(AlarmMode.values());

  private final Connection connection;
  private final int number;

  Alarm(Connection connection, int number) {
    this.connection = connection;
    this.number = number;
  }

  @Override
  public int number() {
    return number;
  }

  @Override
  public boolean isActive() throws BusException {
    return new BoardInputs(connection).isAlarmActive(number);
  }

  @Override
  public AlarmSettings settings() throws BusException {
    return connection.readBoth(this::read, this::decode);
  }

  private Registers read() throws BusException {
    return connection.readHolding(MmcAddresses.alarm(number), REGISTERS.size());
  }

  private AlarmSettings decode(Registers alarm) throws BusException {
    int channel = word(alarm, "ALPV").within(1, MmcAddresses.CHANNELS);
    int function = functionCode(alarm);
    RegisterValue hysteresis = word(alarm, "ALHY");
    hysteresis.within(0, Short.MAX_VALUE);
    ChannelRegisters setup = connection.setup(channel);
    return new AlarmSettings(
        channel,
        FUNCTIONS.get(function % FUNCTIONS.size()),
        ScaledCodec.ALARM_SET_POINT.decode(word(alarm, "ALSP"), setup),
        ScaledCodec.HYSTERESIS.decode(hysteresis, setup),
        CONTACTS.get(function / FUNCTIONS.size()),
        word(alarm, "ALMD").oneOf(MODES),
        ScaledCodec.TIME.decode(word(alarm, "ALDT"), setup));
  }

  @Override
  public void apply(AlarmSettings settings) throws BusException {
    requireNonNull(settings, "settings");
    connection.change(
        () ->
            connection
                .client()
                .writeRegisters(
                    MmcAddresses.alarm(number),
                    encode(settings, connection.setup(settings.channel()))));
  }

  private Registers encode(AlarmSettings settings, ChannelRegisters setup) throws BusException {
    String of = " of alarm " + number;
    return Registers.of(
        settings.channel(),
        ScaledCodec.ALARM_SET_POINT.encode("ALSP" + of, settings.setPoint(), setup),
        ScaledCodec.HYSTERESIS.encode("ALHY" + of, settings.hysteresis(), setup),
        CONTACTS.indexOf(settings.contact()) * FUNCTIONS.size()
            + FUNCTIONS.indexOf(settings.function()),
        MODES.indexOf(settings.mode()),
        ScaledCodec.TIME.encode("ALDT" + of, settings.delay(), setup));
  }

  /** Whether the alarm compares a channel's value with counts of its own. */
  boolean dependsOn(int channel) throws BusException {
    Registers alarm = read();
    if (word(alarm, "ALPV").counts() != channel) {
      return false;
    }
    AlarmFunction function = FUNCTIONS.get(functionCode(alarm) % FUNCTIONS.size());
    return function != AlarmFunction.OFF && function != AlarmFunction.FORCED_ON;
  }

  private int functionCode(Registers alarm) throws BusException {
    return word(alarm, "ALFU").within(0, FUNCTIONS.size() * CONTACTS.size() - 1);
  }

  private RegisterValue word(Registers alarm, String name) {
    return new RegisterValue(
        connection.id(), "alarm", number, name, alarm.signed(REGISTERS.indexOf(name)));
  }

  @Override
  public String toString() {
    return "alarm " + number + " of MMC, " + connection.id();
  }
}
